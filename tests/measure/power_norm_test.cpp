#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "core/random.hpp"
#include "support/observed.hpp"

namespace stochres {
namespace {

Observed observed_sine(double max_lag) {
  return Observed(fmt::format(R"(
model: {{type: integrate-and-fire}}
network: {{type: global, N: 2}}
stimulus: {{type: sine, amplitude: 2, omega: 0.05}}
time: {{dt: 0.1, transient: 7, duration: 1003}}
measures: {{power_norm: {{window: 32, max_lag: {}}}}})",
                              max_lag));
}

TEST(PowerNorm, MatchesTheDefinitionSummedStepByStep) {
  const Observed observed = observed_sine(0);
  constexpr int steps = 10030;
  std::vector<double> signal;
  std::vector<int> events;
  Random random(Purpose::noise, 5);
  for (int i = 0; i < steps; ++i) {
    signal.push_back(2 * std::sin(0.005 * (70 + i)));
    if (random.uniform() > 0.01 * (2.5 + signal.back())) continue;
    events.push_back(i);
    observed.observer->event(i % 2, 70 + i + 1);
  }
  RunningMoments of_signal;
  RunningMoments of_rate;
  double product = 0;
  for (int i = 0; i < steps; ++i) {
    const auto hann = [&](int j) { return std::abs(i - j) < 160 ? 1 + std::cos(std::numbers::pi * (i - j) / 160) : 0; };
    double area = 0;
    double sum = 0;
    for (int j = std::max(0, i - 160); j < std::min(steps, i + 160); ++j) area += 0.1 * hann(j);
    for (const int j : events) sum += hann(j) / 2;
    of_signal.add(signal[i]);
    of_rate.add(sum / area);
    product += signal[i] * sum / area / steps;
  }
  const double c0 = product - of_signal.mean * of_rate.mean;
  EXPECT_NEAR(observed.result("C0"), c0, 1e-3 * c0);
  EXPECT_NEAR(observed.result("C1"), c0 * steps / std::sqrt(of_signal.squares * of_rate.squares), 1e-3);
}

TEST(PowerNorm, ASteadyTrainGainsNothingAtTheEnds) {
  const Observed observed = observed_sine(0);
  for (Step step = 71; step <= 10100; ++step) observed.observer->event(0, step);
  // The rate is 5, and a window that reached beyond the record would give about 0.03.
  EXPECT_NEAR(observed.result("C0"), 0, 1e-4);
}

TEST(PowerNorm, FindsTheLagOfADelayedResponse) {
  const Observed observed = observed_sine(40);
  double owed = 0;
  for (Step step = 71; step <= 10100; ++step) {
    owed += 0.2 * (2 + observed.system.stimulus.at(static_cast<double>(step - 120)));
    for (; owed >= 1; owed -= 1) observed.observer->event(0, step);
  }
  EXPECT_NEAR(observed.result("lag"), 12, 1);
  EXPECT_NEAR(observed.result("C1"), 1, 0.02);
}

TEST(PowerNorm, IsZeroWithoutEvents) {
  const Observed observed = observed_sine(10);
  EXPECT_EQ(observed.result("C0"), 0);
  EXPECT_EQ(observed.result("C1"), 0);
  EXPECT_TRUE(std::isnan(observed.result("lag")));
}

}  // namespace
}  // namespace stochres

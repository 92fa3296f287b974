#include <fmt/format.h>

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

// Far more cells than are kept at once, with a long silence between the events, and a trend that the lag cuts short.
TEST(PowerNorm, CentresBothOverTheirOverlapInALongRecord) {
  const Observed observed(R"(
model: {type: integrate-and-fire}
stimulus: {type: sine, amplitude: 2, omega: 0.0002}
time: {dt: 0.5, duration: 20000}
measures: {power_norm: {window: 32, max_lag: 3000}})");
  constexpr int steps = 40000;
  std::vector<double> rate(steps);
  Random random(Purpose::noise, 6);
  for (int i = 100; i < steps - 100; ++i) {
    if ((i > 5000 && i < 25000) || random.uniform() > 0.05 * i / steps) continue;
    observed.observer->event(0, i + 1);
    for (int j = -32; j < 32; ++j) rate[i + j] += (1 + std::cos(std::numbers::pi * j / 32)) / 32;
  }
  TrialTable trial = observed.finish();
  for (const int lag : {0, 700, 3000}) {
    RunningMoments of_signal;
    RunningMoments of_rate;
    double product = 0;
    for (int i = 0; i + 2 * lag < steps; ++i) {
      of_signal.add(2 * std::sin(0.0001 * i));
      of_rate.add(rate[i + 2 * lag]);
      product += 2 * std::sin(0.0001 * i) * rate[i + 2 * lag];
    }
    const double c0 = product / of_rate.count - of_signal.mean * of_rate.mean;
    EXPECT_NEAR(trial.field("C0_by_lag").values.at(lag), c0, 2e-3 * std::abs(c0)) << lag;
    EXPECT_NEAR(trial.field("C1_by_lag").values.at(lag),
                c0 * of_rate.count / std::sqrt(of_signal.squares * of_rate.squares), 1e-3)
        << lag;
  }
}

TEST(PowerNorm, TakesOneLagForAllTrialsWithAnErrorThatMatchesItsScatter) {
  const Study study = study_of(R"(
model: {type: integrate-and-fire, a: 0, delta: -1, D: 0.125}
stimulus: {type: sine, amplitude: 0.1, omega: 0.2}
time: {dt: 0.05, duration: 314.15}
measures: {power_norm: {window: 10, max_lag: 40}})");
  const auto experiment = study.experiment({});
  RunningMoments lags;
  RunningMoments errors;
  for (std::size_t repeat = 0; repeat < 100; ++repeat) {
    TrialTable trials = run_in_process(*experiment, 32, 32 * repeat);
    const Estimate lag = estimate_of(experiment->summarise(experiment->schema(), trials), "lag");
    EXPECT_EQ(std::ranges::count(trials.field("lag").values, lag.value), 32);
    if (lag.value < 10) continue;  // the response follows at once, and again a period later
    lags.add(lag.value);
    errors.add(lag.error);
  }
  ASSERT_GT(lags.count, 20);
  EXPECT_NEAR(lags.mean, 10 * std::numbers::pi, 0.5);
  EXPECT_GT(errors.mean, 0.7 * std::sqrt(lags.variance()));
}

}  // namespace
}  // namespace stochres

// The kernels against exact results and a plain integrator.
#include <fmt/format.h>

#include <cmath>

#include "support/trial_runs.hpp"

namespace stochres {
namespace {

/// With a slow unit, the distance from the mean is an Ornstein-Uhlenbeck process of rate w / tau = 1.
double ornstein_uhlenbeck_spread(const std::string& method, double dt) {
  const double decay = method == "euler" ? 1 - dt : 1 - dt + dt * dt / 2;
  const double kick = method == "euler" ? 1 : 1 - dt / 2;
  return (1 - 1.0 / 64) * 1e-4 * kick * kick * dt / (1 - decay * decay);
}

TEST(Integration, GivesTheOrnsteinUhlenbeckVarianceOfEachMethodAndStep) {
  for (const char* method : {"euler", "heun"}) {
    for (const double dt : {0.4, 0.1}) {
      for (const char* precision : {"double", "single"}) {
        SCOPED_TRACE(fmt::format("{} {} {}", method, dt, precision));
        const Outcome outcome = outcome_of(fmt::format(R"(
model: {{type: fhn-kanamaru, tau: 1e6, D: 1e8}}
network: {{type: global, N: 64, w: 1e6}}
time: {{dt: {}, duration: 2000, transient: 20}}
method: {}
precision: {}
measures: {{spread: {{every: 2}}}})",
                                                       dt, method, precision));
        expect_agreement(outcome["spread"], ornstein_uhlenbeck_spread(method, dt), 0.002);
      }
    }
  }
}

double final_potential(const std::string& method, double dt) {
  return outcome_of(fmt::format(R"(
model: {{type: fhn-kanamaru, initial: {{u: -0.5}}}}
stimulus: {{type: sine, amplitude: 0.3, omega: 5}}
time: {{dt: {}, duration: 1}}
method: {}
trials: 1
record: {{every: 1, variables: [u]}})",
                                dt, method))
      .tape.records.at("u")
      .back();
}

TEST(Integration, ConvergesWithOrderOneAndTwo) {
  const double exact = final_potential("heun", 1e-6);
  for (const auto& [method, order] : {std::pair{"euler", 1}, {"heun", 2}}) {
    const double ratio = (final_potential(method, 1e-3) - exact) / (final_potential(method, 5e-4) - exact);
    EXPECT_NEAR(std::log2(ratio), order, 0.03) << method;
  }
}

TEST(Integration, FollowsAPlainLoopForEverySizeOfNetwork) {
  for (const std::size_t units : {1, 2, 3, 17, 33, 100, 131, 515}) {
    const Outcome outcome = outcome_of(fmt::format(R"(
model: {{type: fhn-kanamaru, initial: {{u: {{uniform: [-2, 2]}}, v: 0}}}}
network: {{type: global, N: {}, w: 0.3}}
stimulus: {{type: step, amplitude: 0.5, start: 1}}
time: {{dt: 0.002, duration: 10}}
trials: 3
measures: [rate]
record: {{every: 10, variables: [u]}})",
                                                   units));
    const std::vector<double>& recorded = outcome.tape.records.at("u");
    std::vector<double> u(recorded.begin(), recorded.begin() + static_cast<std::ptrdiff_t>(units));
    std::vector<double> v(units);
    std::vector<bool> armed;
    armed.reserve(units);
    for (const double x : u) armed.push_back(x <= 1);
    double events = 0;
    for (int step = 0; step < 5000; ++step) {
      double mean = 0;
      for (const double x : u) mean += x / static_cast<double>(units);
      for (std::size_t i = 0; i < units; ++i) {
        const double x = u[i];
        u[i] += 0.002 * (x - x * x * x / 3 - v[i] + (step >= 500 ? 0.5 : 0) + 0.3 * (mean - x)) / 0.1;
        v[i] += 0.002 * (x - 0.8 * v[i] + 0.7);
        events += armed[i] && u[i] > 1 ? 1 : 0;
        armed[i] = armed[i] ? u[i] <= 1 : u[i] < 0;
      }
    }
    for (std::size_t i = 0; i < units; ++i) EXPECT_NEAR(recorded[units + i], u[i], 1e-9) << units;
    EXPECT_GT(events, 0);
    EXPECT_DOUBLE_EQ(outcome.trials.find("rate")->values[0], events / 10 / static_cast<double>(units));
  }
}

TEST(Integration, KeepsThePulseTimingPastTwoToThe24StepsInSinglePrecision) {
  const Outcome outcome = outcome_of(R"(
model: {type: fhn-kanamaru}
stimulus: {type: pulses, amplitude: 1, period: 6, width: 0.3}
time: {dt: 0.002, duration: 34200, transient: 60}
precision: single
trials: 1
measures: {pulse_correlation: {delay: 0}}
record: {events: true})");
  const std::vector<double>& events = outcome.tape.records.at("records/events");
  ASSERT_EQ(events.size(), 2 * 5700);
  EXPECT_GT(events.back() / 0.002, 0x1p24);
  EXPECT_NEAR(events.back() - events[1], 6 * 5699, 1e-9);
  EXPECT_DOUBLE_EQ(outcome["C"].value, 1);
}

TEST(Integration, MarksATrialThatDiverges) {
  const Outcome outcome =
      outcome_of("{model: {type: fhn-kanamaru, D: 0.1}, time: {dt: 0.5, duration: 50}, measures: [rate]}");
  EXPECT_EQ(outcome.summary.status, Status::diverged);
  EXPECT_TRUE(outcome.summary.outputs.empty());
}

TEST(Integration, WarnsOfAStepThatIsCoarseForTheCoupling) {
  const Study study = study_of(R"(
model: {type: fhn-kanamaru}
network: {type: global, N: 10, w: [2, 10]}
time: {dt: 0.002, duration: 1}
measures: [rate])");
  EXPECT_TRUE(study.experiment(study.coordinates(0))->warnings().empty());
  EXPECT_EQ(study.experiment(study.coordinates(1))->warnings().at(0).key, "time.dt");
}

}  // namespace
}  // namespace stochres

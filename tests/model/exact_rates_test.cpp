// Event rates that are known exactly.
#include <fmt/format.h>

#include <cmath>

#include "support/trial_runs.hpp"

namespace stochres {
namespace {

Estimate firing_rate(const std::string& model, const std::string& more) {
  return outcome_of("{model: {type: integrate-and-fire, " + model + "}, measures: [rate], " + more + "}")["rate"];
}

/// Siegert's formula at D = 1e-4.
constexpr double siegert_interval = 1 / 0.056108;

TEST(IntegrateAndFire, TheBridgeGivesSiegertsRateAndTheStepMissesCrossings) {
  for (const std::string precision : {"double", "single"}) {
    const std::string run =
        "time: {dt: 0.1, duration: 5000, transient: 200}, method: heun, trials: 64, precision: " + precision;
    // The reset waits for the end of the step, which adds half a step to each interval.
    expect_agreement(firing_rate("D: 1e-4", run), 1 / (siegert_interval + 0.05), 0.004);
    expect_agreement(firing_rate("D: 1e-4, refractory: 5", run), 1 / (siegert_interval + 5.05), 0.004);
    EXPECT_LT(firing_rate("D: 1e-4, crossing: step", run).value, 0.92 / siegert_interval);
  }
}

TEST(IntegrateAndFire, WithoutNoiseHasTheExactPeriod) {
  for (const char* method : {"euler", "heun"}) {
    const Outcome outcome = outcome_of(fmt::format(R"(
model: {{type: integrate-and-fire, delta: -0.5, reset: 0.2, refractory: 0.7}}
time: {{dt: 0.001, duration: 20}}
trials: 1
method: {}
measures: [regularity])",
                                                   method));
    EXPECT_NEAR(outcome["isi"].value, 0.7 + 2 * std::log(1.8), 0.001) << method;
    EXPECT_TRUE(std::isnan(outcome["lambda_s"].value));
  }
}

TEST(DoubleWell, WithHysteresisHasTheFirstPassageRate) {
  // The exact rate is for 0.5. A level that is tested only at the steps acts as if it lay 0.5826 sqrt(2 D dt) further.
  const Outcome outcome = outcome_of(R"(
model: {type: double-well, D: 0.1, hysteresis: 0.474}
time: {dt: 0.01, duration: 5000, transient: 20}
method: heun
trials: 256
measures: [rate])");
  expect_agreement(outcome["rate"], 0.01841, 0.012);
}

TEST(FhnCollins, FiresWithoutNoiseOnlyPastItsThreshold) {
  const auto rate = [](const std::string& distance) {
    return outcome_of("{model: {type: fhn-collins, initial: {v: -0.3}, B: " + distance +
                      "}, time: {dt: 0.001, duration: 20, transient: 5}, trials: 1, measures: [rate]}")["rate"]
        .value;
  };
  EXPECT_EQ(rate("0.005"), 0);
  EXPECT_GT(rate("-0.01"), 0.5);
}

}  // namespace
}  // namespace stochres

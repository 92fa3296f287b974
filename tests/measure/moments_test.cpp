#include <fmt/format.h>

#include <cmath>

#include "measure/moment_estimates.hpp"
#include "support/trial_runs.hpp"

namespace stochres {
namespace {

std::string linear_model(const std::string& keys) {
  return "model: {type: fhn-hasegawa, a3: 0, a2: 0, c: 0, " + keys + "}\n";
}

TEST(Moments, BothMethodsGiveStratonovichsGeometricBrownianMotion) {
  // An exponent next to 1 takes the path for general powers.
  for (const char* exponent : {"1", "1.0000001"}) {
    for (const char* method : {"method: euler", "method: heun", "precision: single"}) {
      SCOPED_TRACE(fmt::format("{} {}", exponent, method));
      const Outcome outcome =
          outcome_of(linear_model(fmt::format("a1: -0.1, alpha: 0.5, s: {}, initial: {{x: 1}}", exponent)) +
                     "network: {type: global, N: 1000}\ntime: {dt: 0.005, duration: 1}\n"
                     "measures: {moments: {every: 1}}\n" +
                     method);
      // Itô's reading would give a mean of 0.905.
      expect_agreement(outcome["mu1"], std::exp(0.025), 0.005);
      expect_agreement(outcome["gamma11"], std::exp(0.05) * std::expm1(0.25), 0.03);
    }
  }
}

TEST(Moments, CoupledLinearUnitsHaveTheirExactCovariancesUnderAnyStimulus) {
  // The mean of 4 units decays at the rate 1 and the other modes at 3. The stimulus moves all trials alike.
  const Outcome outcome = outcome_of(linear_model("a1: -1, beta: 0.1, b: 1, d: 1") + R"(
network: {type: global, N: 4, w: 2}
stimulus: {type: sine, amplitude: 1, omega: 1}
time: {dt: 0.02, duration: 4000, transient: 20}
method: heun
trials: 12
measures: [moments])");
  const double rho = 0.01 / 2 / 4;
  const double gamma = rho + 0.75 * 0.01 / 6;
  expect_agreement(outcome["rho11"], rho, 0.02);
  expect_agreement(outcome["rho12"], rho / 2, 0.02);
  expect_agreement(outcome["rho22"], rho / 2, 0.02);
  expect_agreement(outcome["gamma11"], gamma, 0.01);
  expect_agreement(outcome["S"], (4 * rho / gamma - 1) / 3, 0.02);
}

TEST(Moments, TimeCoursesFollowTheDecayOfRandomInitialValues) {
  const Outcome outcome = outcome_of(linear_model("a1: -1, initial: {x: {uniform: [1, 4]}}") + R"(
network: {type: global, N: 5}
time: {dt: 0.01, duration: 1}
method: heun
trials: 2000
record: {every: 0.5, moments: true})");
  for (int i = 0; i < 3; ++i) {
    expect_agreement(outcome.summary.outputs.at("mu1_t").at(i), 2.5 * std::exp(-0.5 * i), 0.005);
    expect_agreement(outcome.summary.outputs.at("gamma11_t").at(i), 0.75 * std::exp(-1.0 * i), 0.01);
    expect_agreement(outcome.summary.outputs.at("rho11_t").at(i), 0.15 * std::exp(-1.0 * i), 0.04);
  }
}

TEST(Moments, TheJackknifeMatchesOneWorkedByHand) {
  const Field x{.values = {0, 1, 5}};
  MomentShares shares{{0, 1, 2}, {x.values}, {{2, 2, 2}}, {&x}};
  const std::vector<Estimate> moments = estimate_moments(shares, 2, Groups{});
  // The variance is 7. Leaving one out gives 8, 12.5 and 0.5.
  EXPECT_DOUBLE_EQ(moments[0].error, std::sqrt(7.0 / 3));
  EXPECT_DOUBLE_EQ(moments[1].value, 9);
  EXPECT_DOUBLE_EQ(moments[2].value, 7);
  EXPECT_DOUBLE_EQ(moments[2].error, std::sqrt(2.0 / 3 * (1 + 5.5 * 5.5 + 6.5 * 6.5)));
  EXPECT_DOUBLE_EQ(moments[3].value, 5.0 / 9);
  shares.trials = {0};
  EXPECT_TRUE(std::isnan(estimate_moments(shares, 2, Groups{})[2].value));
}

TEST(SpreadDistribution, OfThreeLinearUnitsIsExponential) {
  const Outcome outcome = outcome_of(linear_model("a1: -1, beta: 1") + R"(
network: {type: global, N: 3}
time: {dt: 0.02, duration: 2000, transient: 10}
method: heun
measures: {spread_distribution: {max: 1, bins: 3}})");
  for (int i = 0; i < 3; ++i) {
    expect_agreement(outcome.summary.outputs.at("spread_density").at(i), 3 * (std::exp(-i) - std::exp(-i - 1)), 0.03);
  }
  expect_agreement(outcome["spread_variance"], 1.0 / 9, 0.03);
}

}  // namespace
}  // namespace stochres

// The step against the Jacobian.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "support/trial_runs.hpp"

namespace stochres {
namespace {

using testing::StartsWith;

std::string step_warning(const std::string& model, double dt, const std::string& more = "") {
  return outcome_of(fmt::format("model: {{{}}}\ntime: {{dt: {}, duration: {}}}\ntrials: 4\nmeasures: [rate]\n{}", model,
                                dt, 4000 * dt, more))
      .warnings;
}

TEST(Stability, IsJudgedWhereAResetHidesIt) {
  const std::string neuron = "type: integrate-and-fire, a: 100, delta: 10, D: 0.01";
  for (const char* method : {"method: euler", "method: heun", "precision: single"}) {
    EXPECT_THAT(step_warning(neuron + ", reset: 0.95", 0.025, method), StartsWith("time.dt: is unstable"));
    EXPECT_THAT(step_warning(neuron, 0.015, method), StartsWith("time.dt: is longer than the time in which"));
    EXPECT_EQ(step_warning(neuron, 0.002, method), "");
  }
}

// It starts on the barrier, where no mode decays, and then bounces in a well without diverging.
TEST(Stability, IsJudgedAlongThePath) {
  const std::string well = "type: double-well, D: 1e-6, initial: {x: 0}";
  EXPECT_THAT(step_warning(well, 1.1), StartsWith("time.dt: is unstable"));
  EXPECT_EQ(step_warning(well, 0.05), "");
}

// None of these neurons fires in truth.
TEST(Stability, IsJudgedAtTheEventsAndWithTheCoupling) {
  const auto neuron = [](const char* variables) {
    return fmt::format("type: custom, variables: {{{}}}, event: {{threshold: 1, reset: {{v: 0}}}}", variables);
  };
  const std::vector<std::pair<std::string, std::string>> cases{
      {neuron("v: {drift: (1 + S)*(0.5 - v), noise: 0.01}"),
       "stimulus: {type: pulses, amplitude: 200, period: 10, width: 0.2, start: 1}"},
      {neuron("v: {drift: 50 - 400*v^3, noise: 0.01}"), ""},
      {neuron("v: {drift: 0.5 - v + K*g, noise: 0.01}, g: {drift: 10 - g}"), "network: {type: global, N: 2, w: 9}"}};
  for (const auto& [model, more] : cases) {
    EXPECT_THAT(step_warning(model, 0.025, more), StartsWith("time.dt: is unstable")) << model;
    EXPECT_EQ(step_warning(model, 0.0005, more), "") << model;
  }
}

TEST(Stability, SeesEulerPumpAWeaklyDampedOscillation) {
  const std::string oscillator = "type: fhn-hasegawa, a3: 0, a2: 0, a1: -0.01, b: 1, c: 1, d: 0, beta: 0.01";
  EXPECT_THAT(step_warning(oscillator, 0.05), StartsWith("time.dt: takes a tenth or more of the damping"));
  const std::string damped = "type: fhn-hasegawa, a3: 0, a2: 0, a1: -0.1, b: 1, c: 1, d: 0, beta: 0.01";
  EXPECT_THAT(step_warning(damped, 0.05), StartsWith("time.dt: takes a tenth"));
  EXPECT_EQ(step_warning(damped, 0.005), "");
  EXPECT_EQ(step_warning(oscillator, 0.05, "method: heun"), "");
}

TEST(Stability, LeavesTheStepsOfThePapersAlone) {
  EXPECT_EQ(step_warning("type: hodgkin-huxley, D: 3", 0.05), "");
  EXPECT_EQ(step_warning("type: hodgkin-huxley, area: 1, I: 10", 0.025, "method: heun"), "");
  EXPECT_EQ(step_warning("type: fhn-kanamaru, D: 0.1", 0.02), "");
  EXPECT_EQ(step_warning("type: fhn-collins, D: 1e-5", 0.001), "");
}

TEST(Stability, OfTheMomentEquationsIsJudgedToo) {
  const auto warnings = [](double dt) {
    return outcome_of(fmt::format("study: moments\nmodel: {{type: fhn-hasegawa, a3: 0, a2: 0, a1: -100, beta: "
                                  "1}}\ntime: {{dt: {}, duration: 0.15}}",
                                  dt))
        .warnings;
  };
  EXPECT_THAT(warnings(0.015), StartsWith("time.dt: is unstable"));
  EXPECT_EQ(warnings(0.005), "");
}

}  // namespace
}  // namespace stochres

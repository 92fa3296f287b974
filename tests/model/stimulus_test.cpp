#include <cmath>

#include "model/system.hpp"
#include "support/trial_runs.hpp"

namespace stochres {
namespace {

std::vector<double> stimulus_values(const std::string& stimulus, const std::string& dt, Step first, std::size_t count) {
  const Study study = study_of("{model: {type: fhn-kanamaru}, measures: [rate], time: {duration: 1, dt: " + dt +
                               "}, stimulus: {" + stimulus + "}}");
  std::vector<double> values(count);
  System(study.settings).stimulus.signal().waveform->fill(first, values);
  return values;
}

TEST(Stimulus, PulseEdgesStayOnTheirSteps) {
  // None of 0.3, 0.7 and 2.05 divides by 0.1 exactly in binary. Every second period begins between two steps.
  for (const Step first : {Step{0}, Step{1'000'000'000'003}}) {
    const auto values =
        stimulus_values("type: pulses, amplitude: 1, start: 0.7, period: 2.05, width: 0.3", "0.1", first, 500);
    for (Step i = 0; i < 500; ++i) {
      const Step half_steps = 2 * (first + i) - 14;
      ASSERT_EQ(values[i], half_steps >= 0 && half_steps % 41 < 6 ? 1 : 0) << first + i;
    }
  }
}

TEST(Stimulus, AStepBeginsAtItsStart) {
  EXPECT_EQ(stimulus_values("type: step, amplitude: 1, start: 0.07", "0.01", 5, 4), (std::vector<double>{0, 0, 1, 1}));
}

TEST(Stimulus, TheSineIsExactLateInARun) {
  const auto values = stimulus_values("type: sine, amplitude: 1, omega: 0.3", "0.001", 10'000'000, 65);
  for (int i = 0; i < 65; ++i) EXPECT_NEAR(values[i], std::sin(0.3 * 0.001 * (1e7 + i)), 1e-11);
}

TEST(Stimulus, TheRaisedCosineBeginsAtItsStart) {
  const auto values = stimulus_values("type: raised-cosine, amplitude: 1, start: 1, period: 4", "0.1", 0, 65);
  for (int i = 0; i < 65; ++i) EXPECT_NEAR(values[i], i < 10 ? 0 : 1 - std::cos(M_PI * (i - 10) / 20), 1e-13);
}

TEST(Model, TheFitzHughNagumoUnitStartsAtRest) {
  const auto records =
      outcome_of("{model: {type: fhn-kanamaru}, time: {dt: 0.01, duration: 5}, record: {variables: [u]}}").tape.records;
  EXPECT_NEAR(records.at("u").front(), -1.199408, 1e-6);
  EXPECT_NEAR(records.at("u").back(), records.at("u").front(), 1e-14);
}

}  // namespace
}  // namespace stochres

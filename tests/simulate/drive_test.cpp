// Sums of stimuli, and terms that drive only some units.
#include <fmt/format.h>

#include <cmath>

#include "support/trial_runs.hpp"

namespace stochres {
namespace {

const std::string kicks = "type: pulses, amplitude: 2, period: 0.7, width: 0.2";
const std::string wave = "type: sine, amplitude: 3, omega: 5, phase: 1";
const std::string offset = "type: constant, amplitude: -1";

/// The last state of uncoupled units with x' = -x + S.
std::vector<double> last_state(const std::string& stimulus, int units, const std::string& more) {
  const Outcome outcome = outcome_of(fmt::format(
      "model: {{type: fhn-hasegawa, a3: 0, a2: 0, a1: -1, b: 0, c: 0}}\nnetwork: {{N: {}}}\nstimulus: {{{}}}\n"
      "time: {{dt: 0.01, duration: 3}}\ntrials: 3\nrecord: {{variables: [x], every: 3}}\n{}",
      units, stimulus, more));
  const std::vector<double>& course = outcome.tape.records.at("x");
  return {course.begin() + units, course.end()};
}

TEST(Drive, GivesEachUnitTheSumOfItsOwnTerms) {
  for (const std::string more : {"method: euler", "method: heun", "method: heun\nprecision: single"}) {
    const auto alone = [&](const std::string& term) { return last_state(term, 1, more).front(); };
    const double tolerance = more.ends_with("single") ? 1e-5 : 1e-13;
    EXPECT_NEAR(last_state(fmt::format("terms: {{a: {{{}}}, b: {{{}}}}}", kicks, wave), 1, more).front(),
                alone(kicks) + alone(wave), tolerance);
    for (const int units : {5, 37, 300}) {
      const std::vector<double> state =
          last_state(fmt::format("units: [1, 4], terms: {{a: {{{}}}, b: {{{}, units: [2, 4]}}, c: {{{}, units: all}}}}",
                                 kicks, wave, offset),
                     units, more);
      for (int unit = 0; unit < units; ++unit) {
        const double expected =
            alone(offset) + (unit == 1 || unit == 4 ? alone(kicks) : 0) + (unit == 2 || unit == 4 ? alone(wave) : 0);
        EXPECT_NEAR(state[unit], expected, tolerance) << more << ", unit " << unit << " of " << units;
      }
    }
  }
}

TEST(Drive, OfSomeUnitsKeepsTheirBitsInLongEquations) {
  const auto first_units = [](const std::string& units) {
    return outcome_of(
               fmt::format("model: {{type: hodgkin-huxley, area: 2}}\nnetwork: {{N: 3}}\nstimulus: {{{}, {}}}\n"
                           "time: {{dt: 0.01, duration: 20}}\nrecord: {{variables: [V], units: [0, 1], every: 20}}",
                           wave, units))
        .tape.records.at("V");
  };
  EXPECT_EQ(first_units("units: [1]")[3], first_units("")[3]);
  EXPECT_NE(first_units("units: [1]")[2], first_units("")[2]);
}

TEST(Drive, IsRecordedWithTheTermsThatReachTheRecordedUnits) {
  const auto recorded = [](const std::string& units) {
    return outcome_of(
               "model: double-well\nnetwork: {N: 3}\ntime: {dt: 0.1, duration: 1}\n"
               "stimulus: {terms: {a: {type: constant, amplitude: 1, units: 0}, b: {type: constant, amplitude: 2, "
               "units: 1}}}\n"
               "record: {stimulus: true, units: " +
               units + "}")
        .tape.records.at("stimulus")
        .front();
  };
  EXPECT_EQ((std::array{recorded("all"), recorded("[1]"), recorded("[2]")}), (std::array{3., 2., 0.}));
}

TEST(Drive, WarnsOfTwoRandomTermsWithOneSeed) {
  const auto warnings = [](int seed) {
    const std::string term = "type: aperiodic, correlation_time: 1, window: 1, variance: 1e-4";
    return outcome_of(fmt::format("model: double-well\ntime: {{dt: 0.01, duration: 9}}\nmeasures: [rate]\n"
                                  "stimulus: {{terms: {{a: {{{0}}}, b: {{{0}, seed: {1}}}}}}}",
                                  term, seed))
        .warnings;
  };
  EXPECT_TRUE(warnings(1).starts_with("stimulus.terms.b.seed: is that of an earlier term"));
  EXPECT_EQ(warnings(2), "");
}

TEST(Drive, OfTheMomentEquationsIsTheSumOfItsTerms) {
  const auto mean = [](const std::string& stimulus) {
    return outcome_of(fmt::format(
        "study: moments\nmodel: {{type: fhn-hasegawa, a3: 0, a2: 0, a1: -1, b: 0, c: 0, beta: 0.1}}\n"
        "stimulus: {{{}}}\ntime: {{dt: 0.01, duration: 3}}",
        stimulus))["mu1"]
        .value;
  };
  const double swing = 3 / std::hypot(1, 5) * (std::sin(16 - std::atan(5)) - std::sin(1 - std::atan(5)) * std::exp(-3));
  double jumps = 0;
  for (int n = 0; n < 5; ++n) jumps += 2 * (std::exp(0.7 * n + 0.2 - 3) - std::exp(0.7 * n - 3));
  EXPECT_NEAR(mean(fmt::format("terms: {{a: {{{}}}, b: {{{}}}}}", wave, kicks)), swing + jumps, 1e-8);
}

}  // namespace
}  // namespace stochres

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <complex>
#include <numbers>

#include "core/text.hpp"
#include "support/trial_runs.hpp"

namespace stochres {
namespace {

using testing::HasSubstr;
using testing::StartsWith;
constexpr double pi = std::numbers::pi;

/// x' = -x + S + K without noise, which answers a sine with 1 / (1 + i omega).
Outcome linear(const std::string& stimulus, const std::string& measures, const std::string& more = "",
               const std::string& time = "dt: 0.002, duration: 60, transient: 25") {
  return outcome_of(
      fmt::format("model: {{type: fhn-hasegawa, a3: 0, a2: 0, a1: -1, b: 0, c: 0}}\nstimulus: {{{}}}\ntime: {{{}}}\n"
                  "method: heun\ntrials: 1\nmeasures: {{{}}}\n{}",
                  stimulus, time, measures, more));
}

TEST(Response, LagsBehindAnyPeriodicSignalAlike) {
  const double duty = 0.3;
  for (const auto& [stimulus, fundamental] : std::vector<std::pair<std::string, double>>{
           {"type: sine, amplitude: 0.5, period: 4", 1},
           {"type: sine, amplitude: -0.5, period: 4, phase: 2.5", 1},
           {"type: raised-cosine, amplitude: 0.5, period: 4, start: 1.3", 1},
           {"type: pulses, amplitude: 0.5, period: 4, width: 1.2, start: 0.7", 2 / pi * std::sin(pi * duty)}}) {
    const Outcome outcome = linear(stimulus, "response: ");
    const double gain = fundamental / std::hypot(1, pi / 2);
    EXPECT_NEAR(outcome["Q"].value, 0.5 * gain, 1e-4) << stimulus;
    EXPECT_NEAR(outcome["gain"].value, gain, 2e-4) << stimulus;
    EXPECT_NEAR(outcome["phase_lag"].value, std::atan(pi / 2), 5e-4) << stimulus;
    EXPECT_EQ(outcome.warnings, "") << stimulus;
  }
}

TEST(Response, OfOnePeriodIsNotMovedByALargeMean) {
  const Outcome outcome = linear("type: sine, amplitude: 1e-3, omega: 1", "response: {of: x - 1000, every: 0.7}", "",
                                 "dt: 0.002, duration: 7, transient: 25");
  EXPECT_NEAR(outcome["gain"].value, std::sqrt(0.5), 1e-6);
}

TEST(Response, IsNotAliasedByAFastTermThatFiftyStepsWouldFoldOntoIt) {
  const std::string sum = fmt::format(
      "terms: {{slow: {{type: sine, amplitude: 0.1, omega: 1}}, fast: {{type: sine, amplitude: 30, omega: {}}}}}",
      20 * pi + 1);
  const Outcome outcome = linear(sum, "response: ");
  EXPECT_NEAR(outcome["gain"].value, std::sqrt(0.5), 3e-3);
  EXPECT_EQ(outcome.warnings, "");
  const Outcome folded = linear(sum, "response: {every: 0.1}");
  EXPECT_GT(folded["gain"].value, 2);
  EXPECT_THAT(folded.warnings, StartsWith("measures.response.every: is locked"));
}

// A Fourier mode k of the ring decays with 1 + 2 (1 - cos k).
TEST(Response, OfARingToAPacemakerIsThatOfItsModes) {
  std::array<std::complex<double>, 8> z{};
  double size = 0;
  double lag = 0;
  for (int unit = 0; unit < 8; ++unit) {
    for (int k = 0; k < 8; ++k)
      z[unit] += std::cos(pi * k * unit / 4) / std::complex(3 - 2 * std::cos(pi * k / 4), 1.) / 8.;
    size += std::abs(z[unit]) / 8;
    lag -= std::arg(z[unit]) / 8;
  }
  const Outcome outcome = linear("type: sine, amplitude: 1, omega: 1, units: [0]",
                                 "whole: {type: response}, third: {type: response, units: [2]}, "
                                 "single: {type: response, units: each}",
                                 "network: {type: ring, N: 8, w: 1}");
  EXPECT_NEAR(outcome["whole_Q"].value, std::sqrt(0.5) / 8, 1e-6);
  EXPECT_NEAR(outcome["third_Q"].value, std::abs(z[2]), 1e-6);
  EXPECT_NEAR(outcome["single_Q"].value, size, 1e-6);
  EXPECT_NEAR(outcome["single_gain"].value, size, 1e-6);
  EXPECT_NEAR(outcome["single_phase_lag"].value, lag, 1e-5);
}

// The value is that of the Fokker-Planck operator.
TEST(Response, OfTheRockedDoubleWellIsLinearForAWeakSine) {
  const Outcome outcome = outcome_of(R"(
model: {type: double-well, drive: additive, D: 0.15}
stimulus: {type: sine, amplitude: 0.02, omega: 0.05}
time: {dt: 0.02, duration: 25133, transient: 200}
method: heun
trials: 256
measures: [response])");
  expect_agreement(outcome["gain"], 4.789, 0.03);
  expect_agreement(outcome["phase_lag"], 0.522, 0.05);
  EXPECT_EQ(outcome.warnings, "");
}

TEST(Response, WarnsOfASignalThatStartsLate) {
  for (const std::string start : {"26", "50"}) {
    EXPECT_THAT(linear("type: raised-cosine, amplitude: 1, period: 4, start: " + start, "response: ").warnings,
                StartsWith("time.transient: ends before the stimulus starts"));
  }
  EXPECT_EQ(linear("type: pulses, amplitude: 1, period: 4, width: 1, start: 27", "response: ").warnings, "");
}

TEST(Response, WarnsOfAStrongTermThatLeaksIntoAShortRecord) {
  const auto outcome = [](const std::string& omega) {
    return linear(
        "terms: {a: {type: sine, amplitude: 0.01, omega: 0.1}, b: {type: sine, amplitude: 2, omega: " + omega + "}}",
        "response: ", "", "dt: 0.01, duration: 63, transient: 20");
  };
  EXPECT_THAT(outcome("4.96").warnings, StartsWith("time.duration: holds no whole number of periods of another"));
  EXPECT_NEAR(outcome("5")["gain"].value, 1 / std::hypot(1, 0.1), 2e-3);
  EXPECT_EQ(outcome("5").warnings, "");
}

// The square of sin(t + phase - pi/4) / sqrt(2) holds sin(2 (t + phase) - pi) / 4. The duration has 7 of its periods.
TEST(Response, AtAHarmonicTakesWholePeriodsOfTheSignalAndAMultipleOfItsPhase) {
  const Outcome outcome = linear("type: sine, amplitude: 1, omega: 1, phase: 1",
                                 "response: {of: 100*x - x^2, omega: 2}", "", "dt: 0.001, duration: 23, transient: 25");
  EXPECT_NEAR(outcome["Q"].value, 0.25, 0.01);
  EXPECT_NEAR(outcome["phase_lag"].value, 0, 0.04);
}

TEST(Response, WarnsOfOneNoisyTrialAndOfASignalWithoutAPeriod) {
  EXPECT_THAT(outcome_of("model: {type: fhn-kanamaru, D: 0.01}\ntime: {dt: 0.01, duration: 50}\ntrials: 1\n"
                         "measures: {response: {omega: 1}}")
                  .warnings,
              StartsWith("measures.response: comes from one trial"));
  const Outcome outcome = linear("terms: {a: {type: constant, amplitude: 1}, b: {type: sine, amplitude: 1, omega: 1}}",
                                 "response: {omega: 1}");
  EXPECT_TRUE(std::isnan(estimate_of(outcome.summary, "gain").value));
  EXPECT_THAT(outcome.warnings, StartsWith("stimulus.terms: the first is the signal"));
}

TEST(Response, WarnsOfSpikesBetweenItsSamples) {
  const auto warnings = [](const std::string& every) {
    return outcome_of(R"(
model: {type: hodgkin-huxley, D: 2}
stimulus: {type: sine, amplitude: 1, omega: 0.1}
time: {dt: 0.05, duration: 2000}
trials: 256
measures: {response: {every: )" +
                      every + "}}")
        .warnings;
  };
  EXPECT_THAT(warnings("5.05"), HasSubstr("measures.response.every: is too long for V"));
  EXPECT_THAT(warnings("0.25"), testing::Not(HasSubstr("every")));
}

TEST(DoubleWell, SaysWhereADeckCannotShowTheResonance) {
  const auto warnings = [](const std::string& drive, const std::string& measures) {
    const Study study = study_of(fmt::format(
        "model: {{type: double-well, D: 0.1, drive: {}}}\nstimulus: {{type: sine, amplitude: 0.1, omega: 0.1}}\n"
        "time: {{dt: 0.01, duration: 1000}}\nmeasures: {{{}}}",
        drive, measures));
    std::vector<std::string> keys;
    for (const Warning& warning : study.experiment({})->warnings()) keys.push_back(warning.key);
    return join(keys, " ");
  };
  for (const char* blind :
       {"rate: ", "response: ", "spectrum: ", "spectrum: {of: sign(x)}", "response: {of: x^2}, spectrum: {of: x}"})
    EXPECT_EQ(warnings("barrier", blind), "model.drive") << blind;
  for (const char* fit : {"response: {of: x^2}", "spectrum: {of: abs(x)}", "power_norm: {window: 10}"})
    EXPECT_EQ(warnings("barrier", fit), "") << fit;
  EXPECT_EQ(warnings("additive", "response: , spectrum: {of: x}"), "");
  EXPECT_EQ(warnings("additive", "spectrum: "), "measures.spectrum.of");
  EXPECT_EQ(warnings("additive", "power_norm: {window: 10}"), "measures.power_norm");
}

}  // namespace
}  // namespace stochres

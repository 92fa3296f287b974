// Each warning of a measure or a stimulus appears where its number is wrong, and not beside that.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "support/trial_runs.hpp"

namespace stochres {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

/// Its time mean is that of the stimulus over 5.
std::string linear_unit(const std::string& stimulus, const std::string& time, const std::string& measure) {
  return fmt::format(
      "model: {{type: fhn-hasegawa, a3: 0, a2: 0, a1: -5, b: 0, c: 0}}\nstimulus: {{{}}}\ntime: {{{}}}\ntrials: "
      "1\nmeasures: {{{}}}",
      stimulus, time, measure);
}

std::string integrator(const std::string& noise, const std::string& rest) {
  return fmt::format("model: {{type: integrate-and-fire, a: 0, delta: -1, D: {}}}\n{}", noise, rest);
}

TEST(DefaultSampling, CoversThePhasesOfAnyPeriod) {
  // In steps of 0.02: whole multiples and divisors of 50 and of its neighbours, fractions, and near misses.
  for (const double steps : {10.0, 25.0, 49.0, 50.0, 50.0005, 75.0, 100.0, 100.0 / 3, 147.0, 500.0, 2450.0}) {
    SCOPED_TRACE(steps);
    const double period = 0.02 * steps;
    const std::string time = fmt::format("dt: 0.02, transient: 10, duration: {}", std::round(4000 / period) * period);
    const Outcome smooth = outcome_of(
        linear_unit(fmt::format("type: raised-cosine, amplitude: 1, period: {}", period), time, "moments: "));
    EXPECT_NEAR(smooth["mu1"].value, 0.2, 2e-4);
    const std::string pulses = fmt::format("type: pulses, amplitude: 1, period: {}, width: 0.1", period);
    const Outcome sharp = outcome_of(linear_unit(pulses, time, "moments: "));
    EXPECT_NEAR(sharp["mu1"].value, 0.02 / period, 0.01 * 0.02 / period + (steps > 2000 ? 1e-4 : 0));
    EXPECT_EQ(smooth.warnings + sharp.warnings, "");
  }
}

TEST(DefaultSampling, StaysAtFiftyStepsWhereThoseAreEven) {
  for (const char* stimulus :
       {"type: sine, amplitude: 1, omega: 0.3", "type: pulses, amplitude: 1, period: 2.62, width: 0.3",
        "type: step, amplitude: 1, start: 20"}) {
    const auto mean = [&](const char* measure) {
      return outcome_of(linear_unit(stimulus, "dt: 0.02, duration: 1000", measure))["mu1"].value;
    };
    EXPECT_EQ(mean("moments: "), mean("moments: {every: 1}")) << stimulus;
  }
}

TEST(ExplicitSampling, IsKeptAndWarnedOfWhereItIsLocked) {
  const std::string pulses = "type: pulses, amplitude: 1, period: 1, width: 0.3";
  const Outcome locked = outcome_of(linear_unit(pulses, "dt: 0.02, duration: 1000", "moments: {every: 0.5}"));
  EXPECT_LT(locked["mu1"].value, 0.04);
  EXPECT_THAT(locked.warnings, StartsWith("measures.moments.every: is locked"));
  const std::string advised = locked.warnings.substr(locked.warnings.rfind(' '), 5);
  const Outcome mended =
      outcome_of(linear_unit(pulses, "dt: 0.02, duration: 1000", "moments: {every:" + advised + "}"));
  EXPECT_NEAR(mended["mu1"].value, 0.06, 2e-4);
  EXPECT_EQ(mended.warnings, "");
  EXPECT_EQ(outcome_of(linear_unit(pulses, "dt: 0.02, duration: 1000", "moments: {every: 0.02}")).warnings, "");
}

TEST(Sampling, ThatIsLockedToAFileIsWarnedOf) {
  std::string signal;
  for (int i = 0; i <= 800; ++i) signal += i % 2 == 0 ? "0\n" : "1\n";
  const auto warnings = [&](const char* step) {
    return outcome_of(study_of(linear_unit(fmt::format("type: file, path: s, step: {}", step),
                                           "dt: 0.02, duration: 400", "moments: "),
                               {{"s", signal}}))
        .warnings;
  };
  EXPECT_THAT(warnings("0.5"), StartsWith("measures.moments.every: is locked to a period of the signal"));
  EXPECT_EQ(warnings("0.61"), "");
}

TEST(Spectrum, WarnsOfAnOscillationAboveItsHighestFrequency) {
  const auto warnings = [](const char* model, const char* keys) {
    return outcome_of(fmt::format("model: {{{}}}\nmethod: heun\ntime: {{dt: 0.01, duration: 2000}}\ntrials: "
                                  "8\nmeasures: {{spectrum: {{{}}}}}",
                                  model, keys))
        .warnings;
  };
  // A damped oscillator at the frequency 1, and a neuron that fires at that rate.
  const char* oscillator = "type: fhn-hasegawa, a3: 0, a2: 0, a1: -1, b: 39.5, c: 1, beta: 1";
  EXPECT_THAT(warnings(oscillator, "of: mean, every: 0.8"), HasSubstr("aliases"));
  EXPECT_EQ(warnings(oscillator, "of: mean, every: 0.05"), "");
  const char* neuron = "type: integrate-and-fire, a: 0, delta: -1, D: 0.001";
  EXPECT_THAT(warnings(neuron, "every: 0.8"), HasSubstr("aliases"));
  EXPECT_EQ(warnings(neuron, "every: 0.01"), "");
}

TEST(Spectrum, WarnsWhereCountingFillsTheValleysOfARegularTrain) {
  const auto outcome = [](const char* noise, const char* every) {
    return outcome_of(integrator(
        noise,
        fmt::format("time: {{dt: 0.005, duration: 700}}\nmeasures: {{spectrum: {{segment: 70, every: {}}}}}", every)));
  };
  EXPECT_THAT(outcome("0.005", "0.35").warnings, StartsWith("measures.spectrum.every: is too long for these trains"));
  EXPECT_EQ(outcome("0.005", "0.01").warnings, "");
  EXPECT_EQ(outcome("0.3", "0.05").warnings, "");
}

// The units are independent, so S is 0. Their variance is large during 2% of the time.
TEST(Moments, WarnOfTooFewInstantsForAVarianceThatChanges) {
  const auto outcome = [](const char* noise, const char* keys) {
    return outcome_of(fmt::format(
        "model: {{type: custom, variables: {{x: {{drift: S - 5*x, noise: {}}}}}}}\nnetwork: {{type: global, N: 2}}\n"
        "stimulus: {{type: pulses, amplitude: 1, period: 20, width: 0.3}}\ntime: {{dt: 0.01, duration: 4200, "
        "transient: 20}}\ntrials: 64\nmeasures: {{moments: {{{}}}}}",
        noise, keys));
  };
  EXPECT_THAT(outcome("0.05 + S", "").warnings, StartsWith("measures.moments.instants: are too few"));
  const Outcome whole = outcome("0.05 + S", "instants: 20000");
  EXPECT_NEAR(whole["S"].value, 0, 3 * whole["S"].error);
  EXPECT_EQ(whole.warnings + outcome("0.05", "").warnings, "");
}

TEST(DefaultSampling, CoversThePhasesOfAPhaseVariable) {
  const Outcome outcome = outcome_of(
      "model: {type: custom, variables: {x: {drift: cos(p) - 5*x}, p: {drift: 2*pi}}}\n"
      "time: {dt: 0.02, duration: 500, transient: 10}\ntrials: 1\nmeasures: [moments]");
  EXPECT_NEAR(outcome["mu1"].value, 0, 1e-3);
}

TEST(Drive, ThatChangesBetweenTheStepsIsWarnedOf) {
  const auto of_switch = [](const char* term) {
    return outcome_of(
               fmt::format(
                   "model: {{type: custom, parameters: {{width: 0.025}}, variables: {{x: {{drift: '{} - 5*x'}}}}}}\n"
                   "time: {{dt: 0.02, duration: 200}}\ntrials: 1\nmeasures: [moments]",
                   term))
        .warnings;
  };
  EXPECT_THAT(of_switch("(mod(t, 1) < width)"), StartsWith("time.dt: does not fit a switch"));
  EXPECT_EQ(of_switch("(mod(t, 1) < width + 0.0149)") + of_switch("step(t - width)"), "");

  const auto of_file = [](auto value) {
    std::string signal;
    for (int row = 0; row <= 4000; ++row) signal += fmt::format("{:.6f}\n", value(row));
    return outcome_of(study_of(linear_unit("type: file, path: s, step: 0.005", "dt: 0.02, duration: 20",
                                           "moments: {every: 0.02}"),
                               {{"s", signal}}))
        .warnings;
  };
  EXPECT_THAT(of_file([](int row) { return row % 40 == 2 ? 1.0 : 0.0; }),
              StartsWith("time.dt: is too long for the signal"));
  EXPECT_EQ(of_file([](int row) { return std::sin(row / 20.0); }), "");
}

TEST(Spectrum, WarnsOfALineThatItsBinsLower) {
  const auto warnings = [](const char* every) {
    return outcome_of(
               integrator("0.1", fmt::format("stimulus: {{type: sine, amplitude: 0.3, omega: 6.283185307}}\ntime: "
                                             "{{dt: 0.01, duration: 100}}\nmeasures: {{spectrum: {{every: {}}}}}",
                                             every)))
        .warnings;
  };
  EXPECT_THAT(warnings("0.25"), HasSubstr("lowered by 19%"));
  EXPECT_EQ(warnings("0.1"), "");
}

TEST(Bins, ThatHoldUnequalNumbersOfStepsAreWarnedOf) {
  const auto warnings = [](const char* keys, int trials) {
    return outcome_of(
               integrator("0.05",
                          fmt::format("time: {{dt: 0.01, duration: 4000}}\ntrials: {}\nmeasures: {{intervals: {{{}}}}}",
                                      trials, keys)))
        .warnings;
  };
  EXPECT_THAT(warnings("max: 3, bins: 200", 4), StartsWith("measures.intervals.bins: a bin is 1.5 steps wide"));
  EXPECT_EQ(warnings("max: 3, bins: 150", 4), "");
  EXPECT_THAT(warnings("max: 2.05, bins: 10", 32), HasSubstr("a bin is 20.5 steps wide"));
}

TEST(Outputs, ThatFewTrialsDefineAreWarnedOf) {
  const auto warnings = [](double duration) {
    return outcome_of(integrator("0.5", fmt::format("time: {{dt: 0.02, duration: {}}}\nmeasures: [rate, regularity]",
                                                    duration)))
        .warnings;
  };
  EXPECT_THAT(warnings(2.5), testing::ContainsRegex("measures.regularity: only [0-9]+ of 32 trials define isi, cv"));
  EXPECT_THAT(warnings(20), testing::Not(HasSubstr("trials define")));
}

TEST(Regularity, OfANeuronWithoutNoiseIsExactAndSilent) {
  for (const char* pooled : {"false", "true"}) {
    const Outcome outcome =
        outcome_of(fmt::format("model: {{type: hodgkin-huxley, I: 10}}\ntime: {{dt: 0.01, transient: 100, duration: "
                               "1000}}\nmethod: heun\ntrials: 2\nmeasures: {{regularity: {{pooled: {}}}}}",
                               pooled));
    EXPECT_NEAR(outcome["isi"].value, 14.638, 0.005);
    EXPECT_LT(outcome["cv"].value, 1e-3);
    EXPECT_EQ(outcome.warnings, "");
  }
}

TEST(BestDelay, OfAClearResponseIsSilent) {
  const Outcome outcome = outcome_of(R"(
model: {type: fhn-kanamaru, D: 0.003}
stimulus: {type: pulses, amplitude: 0.2, period: 2, width: 0.3}
time: {dt: 0.004, duration: 2000}
measures: {pulse_correlation: {delay: best}})");
  EXPECT_GT(outcome["C"].value, 0.2);
  EXPECT_EQ(outcome.warnings, "");
}

}  // namespace
}  // namespace stochres

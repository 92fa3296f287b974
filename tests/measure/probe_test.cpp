// Expressions in measures, and what is said where they fail.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>

#include "algebra/evaluator.hpp"
#include "support/trial_runs.hpp"

namespace stochres {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

/// Units that rest where they were drawn, with x and y between 0.1 and 0.9.
std::string resting(const std::string& measures, int units = 5, const std::string& more = "trials: 3") {
  return fmt::format(
      "model: {{type: fhn-hasegawa, a3: 0, a2: 0, a1: 0, b: 0, c: 0, d: 0,\n"
      "  initial: {{x: {{uniform: [0.1, 0.9]}}, y: {{uniform: [0.1, 0.9]}}}}}}\n"
      "network: {{N: {}}}\ntime: {{dt: 1, duration: 1}}\nmeasures: {{{}}}\n{}",
      units, measures, more);
}

TEST(Probe, AgreesWithTheCLibraryForEveryFunctionOnEveryInstructionSet) {
  std::vector<std::string> texts{"x^y", "x/y - x*y", "-x + (x < y)", "(x - y)^3*threshold"};
  for (const std::string& name : function_names())
    texts.push_back(name + (find_function(name)->takes == Function::Takes::one ? "(x)" : "(x, y)"));
  for (const std::string& text : texts) {
    const Study study = study_of(resting("average: {a: '" + text + "'}", 19, "record: {variables: [x, y]}"));
    const System system(study.settings);
    const Expr expression = parse_expression(text, system.type->names);
    Evaluator plain({&expression, 1}, std::array{Sde::variable(0), Sde::variable(1)},
                    Sde::constants(system.parameters.size()));
    plain.set_parameters(system.parameters);
    for (const Kernels* kernels : available_kernels()) {
      Tape tape;
      TrialTable trials = run_in_process(*make_simulation_on(*kernels, study.settings), 3, 0, &tape);
      double sum = 0;
      for (std::size_t unit = 0; unit < 19; ++unit) {
        double value = 0;
        plain.evaluate(std::array{tape.records["x"][unit], tape.records["y"][unit]}, {&value, 1});
        sum += value;
      }
      EXPECT_NEAR(trials.field("a").values[0], sum / 19, 1e-13) << text << " on " << kernels->name;
    }
  }
}

TEST(Probe, UsesItsTablesAgain) {
  const Study study = study_of(resting("average: {a: sin(x + 1)*exp(x*y)/(cos(y) + x^7 - tanh(x - y)) + sqrt(x)}"));
  const Simulation simulation(study.settings, chosen_kernels());
  const Probe& probe = *(*simulation.measures().begin())->probe();
  EXPECT_GT(probe.instructions.size(), 15U);
  EXPECT_LE(std::ranges::count(probe.is_wide, true), 7);
}

TEST(Probe, TakesMeansOverTheChosenUnitsButCountsThemInTheWholeNetwork) {
  const Outcome outcome = outcome_of(resting("average: {a: (i - mean(i))^2, b: N + degree, units: [1, 7]}", 9));
  EXPECT_EQ(outcome["a"].value, 9);
  EXPECT_EQ(outcome["b"].value, 17);
}

TEST(Probe, ThatIsNoNumberInSomeTrialsIsReported) {
  for (const std::string measure :
       {"average: {of: log(x - 0.2)}", "spread: {of: log(x - 0.2)}",
        "distribution: {of: log(x - 0.2), from: -9, to: 9}", "information: {of: log(x - 0.2), about: y}"}) {
    EXPECT_THAT(outcome_of(resting(measure, 2, "trials: 32")).warnings,
                testing::ContainsRegex("of: log.x - 0.2. is at times no finite number.* in [1-9][0-9]? of 32 trials"));
  }
}

TEST(Average, CoversThePhasesOfItsOwnTermsInTime) {
  const std::string deck = "model: double-well\ntime: {dt: 0.02, duration: 500}\ntrials: 1\nmeasures:\n  average: ";
  EXPECT_NEAR(outcome_of(deck + "{a: cos(2*pi*t)}")["a"].value, 0, 5e-3);
  const Outcome locked = outcome_of(deck + "{a: cos(2*pi*t), every: 1}");
  EXPECT_NEAR(locked["a"].value, 1, 1e-9);
  EXPECT_THAT(locked.warnings, StartsWith("measures.average.every: is locked"));
}

TEST(Average, LocksOntoNoRhythmOfTheSystem) {
  // v climbs by 0.02 in each step and is reset in every fiftieth.
  const Outcome outcome = outcome_of(R"(
model: {type: integrate-and-fire, a: 0, delta: -2.001}
time: {dt: 0.01, duration: 500}
trials: 1
measures: {average: , distribution: {from: 0, to: 1, bins: 2}})");
  EXPECT_NEAR(outcome["average"].value, 0.49, 3e-3);
  EXPECT_NEAR(outcome["density"].value, 1, 0.01);
}

TEST(Average, OfAShortDecayIsItsIntegral) {
  const Outcome outcome = outcome_of(R"(
model: {type: integrate-and-fire, a: 1, delta: 1, initial: {v: 0.9}}
time: {dt: 0.001, duration: 5}
trials: 1
measures: [average])");
  EXPECT_NEAR(outcome["average"].value, 0.9 * (1 - std::exp(-5)) / 5, 5e-4);
}

TEST(Distribution, CountsBothEndsAndWarnsOfARangeThatMissesMost) {
  const Outcome outcome = outcome_of(resting("distribution: {of: i, from: 0, to: 3, bins: 3}"));
  const std::vector<Estimate>& density = outcome.summary.outputs.at("density");
  for (const auto& [bin, share] : {std::pair{0, 0.2}, {1, 0.2}, {2, 0.4}}) EXPECT_DOUBLE_EQ(density[bin].value, share);
  EXPECT_EQ(outcome.warnings, "");
  EXPECT_THAT(outcome_of(resting("distribution: {of: i, from: 3.5, to: 9}")).warnings, HasSubstr("only 20% of the"));
}

TEST(Distribution, OfASineIsTheArcsineLawAlthoughFiftyStepsDivideItsPeriod) {
  const Outcome outcome = outcome_of(R"(
model: {type: double-well, drive: additive}
stimulus: {type: sine, amplitude: 1, period: 50}
time: {dt: 0.01, duration: 20000}
trials: 1
measures: {distribution: {of: S, from: -1, to: 1, bins: 50}})");
  for (int bin = 0; bin < 50; ++bin) {
    const double share = (std::asin((bin + 1) / 25.0 - 1) - std::asin(bin / 25.0 - 1)) / std::numbers::pi;
    EXPECT_NEAR(outcome.summary.outputs.at("density")[bin].value, 25 * share, 0.04 * 25 * share) << bin;
  }
}

TEST(Information, OfAValueAboutItselfIsItsEntropy) {
  const Outcome outcome = outcome_of(resting("information: {of: i, about: 3 - i, bins: 8}", 8));
  EXPECT_NEAR(outcome["information"].value, 3, 1e-12);
  EXPECT_EQ(outcome.warnings, "");
  EXPECT_THAT(outcome_of(resting("information: ")).warnings, StartsWith("measures.information.about: S stays within"));
}

std::string follower(const std::string& stimulus, const std::string& keys, int bins = 2) {
  return fmt::format(
      "model: {{type: fhn-hasegawa, a3: 0, a2: 0, a1: -1, b: 0, c: 0, beta: 0.01}}\nstimulus: {{{}}}\n"
      "time: {{dt: 0.1, duration: 100000}}\ntrials: 8\nmeasures: {{information: {{bins: {}, {}}}}}",
      stimulus, bins, keys);
}

TEST(Information, HasAPilotThatWaitsForALateStimulus) {
  const Outcome outcome = outcome_of(follower("type: step, amplitude: 1, start: 50000", ""));
  EXPECT_NEAR(outcome["information"].value, 1, 0.01);
  EXPECT_EQ(outcome.warnings, "");
}

TEST(Information, WarnsOfARangeThatThePilotMissed) {
  EXPECT_THAT(outcome_of(follower("amplitude: 0", "about: t")).warnings,
              StartsWith("measures.information.about_range: was found by a pilot, but 94% of the samples"));
}

TEST(Information, WarnsOfASkewedExpressionThatFillsOneBin) {
  const Outcome outcome = outcome_of(follower("type: sine, amplitude: 1, period: 77", "of: exp(10*x)", 32));
  EXPECT_THAT(outcome.warnings, StartsWith("measures.information.of_range: was found by a pilot, and leaves"));
}

TEST(Autocorrelation, WarnsOfARhythmThatItsLagsAlias) {
  const auto warnings = [](const std::string& every) {
    return outcome_of(R"(
model: {type: integrate-and-fire, a: 0, delta: -2.02, D: 0.002}
time: {dt: 0.01, duration: 4000, transient: 20}
trials: 8
measures: {autocorrelation: {max_lag: 60, every: )" +
                      every + "}}")
        .warnings;
  };
  EXPECT_THAT(warnings("0.5"), HasSubstr("measures.autocorrelation.every: the autocorrelation changes so much"));
  EXPECT_THAT(warnings("0.02"), testing::Not(HasSubstr("every")));
}

TEST(Autocorrelation, OfASineIsACosineThatNeverDecays) {
  const Outcome outcome = outcome_of(R"(
model: {type: double-well, drive: additive}
stimulus: {type: sine, amplitude: 1e-3, period: 7.3}
time: {dt: 0.01, duration: 7300}
trials: 1
measures: {autocorrelation: {of: S + 1000, max_lag: 14.6, every: 0.1}})");
  const std::vector<Estimate>& curve = outcome.summary.outputs.at("autocorrelation");
  ASSERT_EQ(curve.size(), 147U);
  for (std::size_t lag = 0; lag < curve.size(); ++lag)
    EXPECT_NEAR(curve[lag].value, std::cos(2 * std::numbers::pi * static_cast<double>(lag) / 73), 1e-3);
  EXPECT_NEAR(outcome["correlation_time"].value, 7.3, 0.01);
  EXPECT_THAT(outcome.warnings, StartsWith("measures.autocorrelation.max_lag: ends before"));
}

TEST(Autocorrelation, OfAConstantIsUndefined) {
  const Outcome outcome =
      outcome_of("model: double-well\ntime: {dt: 0.01, duration: 100}\nmeasures: [autocorrelation]");
  EXPECT_TRUE(std::isnan(outcome["correlation_time"].value));
  EXPECT_THAT(outcome.warnings, HasSubstr("or constant for half the record, in 32 of 32 trials"));
}

// Uncoupled units have the noise of their number, so the first three of five are a network of three.
TEST(ChosenUnits, GiveEveryMeasureWhatANetworkOfThemAloneGives) {
  const auto outcome = [](int units, const std::string& choice) {
    std::string measures;
    for (const std::string keys :
         {"rate: {", "spread: {", "pulse_correlation: {", "regularity: {", "b: {type: regularity, pooled: true,",
          "intervals: {max: 20,", "spectrum: {", "c: {type: spectrum, of: v,", "power_norm: {window: 4,", "moments: {",
          "spread_distribution: {max: 1,", "response: {", "average: {", "autocorrelation: {",
          "distribution: {from: -2, to: 2,", "information: {"})
      measures += fmt::format("  {} {}}}\n", keys, choice);
    return outcome_of(fmt::format(
        "model: {{type: fhn-kanamaru, D: 0.05}}\nnetwork: {{N: {}}}\ntime: {{dt: 0.005, duration: 300}}\ntrials: 4\n"
        "stimulus: {{type: pulses, amplitude: 0.5, period: 4, width: 0.3}}\nmeasures:\n{}"
        "record: {{moments: true, every: 100, mean: true, spread: true, events: true, variables: [v], {}}}",
        units, measures, choice));
  };
  for (const auto& [units, choice] : {std::pair{3, "units: [0, 1, 2]"}, {1, "units: hub"}}) {
    const Outcome alone = outcome(units, "");
    Outcome chosen = outcome(5, choice);
    ASSERT_GT(alone["lambda_c"].value, 0);
    for (const auto& [name, estimates] : alone.summary.outputs) {
      for (std::size_t i = 0; i < estimates.size(); ++i)
        EXPECT_THAT(chosen.summary.outputs[name].at(i).value, testing::NanSensitiveDoubleEq(estimates[i].value))
            << name;
    }
    for (const auto& [name, values] : alone.tape.records) EXPECT_EQ(chosen.tape.records[name], values) << name;
  }
}

}  // namespace
}  // namespace stochres

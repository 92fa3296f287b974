// Labels, expressions, units and sums, as a deck gives them.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "core/text.hpp"
#include "deck/decks.hpp"

namespace stochres {
namespace {

using testing::HasSubstr;

/// The measures stand on line 5, and the stimulus on line 4.
std::string deck_with(const std::string& measures, const std::string& stimulus = "type: sine, amplitude: 1, omega: 1") {
  return fmt::format(
      "model: {{type: hodgkin-huxley}}\nnetwork: {{N: 4}}\ntime: {{dt: 0.01, duration: 100}}\nstimulus: {{{}}}\n"
      "measures: {{{}}}\n",
      stimulus, measures);
}

std::uint64_t key_of(const std::string& deck, const Overrides& overrides = {}) {
  const Study study = deck_from(deck, overrides).study;
  return study.key(study.coordinates(0));
}

TEST(BadMeasure, IsReportedWithItsPlace) {
  for (const auto& [measures, expected] : std::vector<std::pair<std::string, std::string>>{
           {"response: {of: v}", "response.of: column 1: unknown name 'v'; did you mean 'V'?"},
           {"response: {of: V + x}", "response.of: column 5: unknown name 'x'; the names are C, D, I, K, N, S, V"},
           {"response: {of: V*area}", "response.of: needs a number for model.area"},
           {"response: {of: [V, m]}", "response.of: expected an expression"},
           {"response: {of: max(V, 0)}", "response.0): unknown key; within {...} or [...], an expression with a comma"},
           {"average: {a: mean(V}", "average.a: column 5: this bracket is not closed"},
           {"average: {evry: 0.1}",
            "average.evry: is a plain number, and no expression to average; did you mean 'every'"},
           {"rate: , average: {rate: V}", "average: would give a result named 'rate', a name that measures.rate has"},
           {"average: {1a: V}", "average: a name is a letter"},
           {"autocorrelation: {every: 20}", "autocorrelation.every: gives the autocorrelation 0 lags"},
           {"average: {status: V}", "average: would give a result named 'status', a name that every result has"},
           {"average: {a: V, a_se: m}", "average: would give a result named 'a_se'"},
           {"step: {type: average, coarse: V}", "step: would give a result named 'step_coarse'"},
           {"far: {units: [1]}", "far: unknown measure, or label without a 'type', 'far'"},
           {"far-off: {type: rate}", "far-off: a name is a letter"},
           {"far: {type: rat}", "far: unknown type 'rat'; did you mean 'rate'?"},
           {"rate: {units: [1, 4]}", "rate.units: there is no unit 4: they are counted from 0, and the last is 3"},
           {"rate: {units: [1, 1]}", "rate.units: names the unit 1 twice"},
           {"rate: {units: []}", "rate.units: the list is empty"},
           {"rate: {units: [-1]}", "rate.units: must be at least 0"},
           {"rate: {units: [0.5]}", "rate.units: must be a whole number"},
           {"spread: {units: each}", "spread.units: expected a list of units such as [0, 4], or one of all, hub, leaf"},
           {"response: {every: 3}", "response.every: leaves fewer than three samples in a period"},
           {"autocorrelation: {max_lag: 30}", "autocorrelation.max_lag: is longer than a quarter of the duration"},
           {"autocorrelation: {max_lag: 3, every: 1}", "autocorrelation.max_lag: gives the autocorrelation 3 lags"},
           {"distribution: {from: 1, to: 1}", "distribution.to: must be above from"},
           {"information: {of_range: [1]}", "information.of_range: must be [low, high]"},
       }) {
    EXPECT_THAT(complaint(deck_with(measures)), HasSubstr("deck.yaml:5: measures." + expected));
  }
  EXPECT_THAT(complaint(deck_with("response: ", "amplitude: 1")), HasSubstr(":5: measures.response.omega: missing"));
  EXPECT_THAT(complaint(deck_with("response: {omega: 0.01}")), HasSubstr(":3: time.duration: must hold a period"));
}

TEST(BadStimulus, IsReportedWithItsPlace) {
  for (const auto& [stimulus, expected] : std::vector<std::pair<std::string, std::string>>{
           {"type: sine, amplitude: 1", ".omega: missing"},
           {"type: sine, amplitude: 1, omega: 1, period: 2", ".period: give this or omega, not both"},
           {"type: sine, amplitude: 1, period: 0.02", ".period: leaves no more than two steps"},
           {"amplitude: 1, units: [7]", ".units: there is no unit 7"},
           {"amplitude: 1, units: each", ".units: expected a list of units"},
           {"type: sum", ": the key 'terms' is missing"},
           {"type: sum, terms: [{type: constant}]", ".terms: expected names, each with a stimulus"},
           {"terms: {a: {amplitude: 1}}", ".terms.a: the key 'type' is missing"},
           {"terms: {a: {type: sum}}", ".terms.a: unknown type 'sum'"},
           {"terms: {a: {type: step}}", ".terms.a.amplitude: missing"},
           {"terms: {a: {type: constant, units: [4]}}", ".terms.a.units: there is no unit 4"},
       }) {
    EXPECT_THAT(split(complaint(deck_with("rate: ", stimulus)), '\n'),
                testing::ElementsAre(HasSubstr("deck.yaml:4: stimulus" + expected)));
  }
}

const std::string slow = "slow: {type: sine, amplitude: [1, 2], omega: 1}";
const std::string fast = "fast: {type: sine, amplitude: [3, 4], period: 1}";

TEST(Sum, NamesItsAxesByItsTermsAndResolvesToTheSameStudy) {
  const Study study =
      deck_from(deck_with("far: {type: response, units: [3, 1]}, average: {a: 'max(V, 0)', units: hub}, information: "
                          "{of_range: [-80, 40]}",
                          fmt::format("units: 2, terms: {{{}, {}}}", slow, fast)))
          .study;
  EXPECT_EQ(study.describe(study.coordinates(1)), "slow_amplitude = 1, fast_amplitude = 4");
  EXPECT_EQ(fingerprint(restore_study(study.source)), fingerprint(study));
}

TEST(Sum, HasAnotherKeyWithAnotherSignal) {
  EXPECT_NE(key_of(deck_with("response: ", fmt::format("terms: {{{}, {}}}", slow, fast))),
            key_of(deck_with("response: ", fmt::format("terms: {{{}, {}}}", fast, slow))));
}

TEST(Units, AreNoAxisAndHaveNoOrder) {
  EXPECT_EQ(deck_from(deck_with("rate: {units: [2, 0]}")).study.size(), 1U);
  EXPECT_EQ(key_of(deck_with("rate: {units: [2, 0]}")), key_of(deck_with("rate: {units: [0, 2]}")));
  EXPECT_NE(key_of(deck_with("rate: {units: [2, 0]}")), key_of(deck_with("rate: {units: [0, 1]}")));
}

TEST(Labels, ThatDifferInCaseAreOverriddenApart) {
  EXPECT_EQ(key_of(deck_with("a: {type: rate}, A: {type: rate}"), {"measures.a.units=1"}),
            key_of(deck_with("a: {type: rate, units: [1]}, A: {type: rate}")));
}

TEST(MomentEquations, RefuseChosenUnitsByName) {
  const auto refusal = [](const std::string& stimulus, const std::string& more = "") {
    return complaint(deck_with("rate: ", stimulus) + "study: moments\n" + more);
  };
  EXPECT_EQ(refusal(fmt::format("terms: {{{}, {}}}", slow, fast)), "");
  EXPECT_THAT(refusal("amplitude: 1, units: [0]"), HasSubstr("stimulus.units: study: moments cannot represent"));
  EXPECT_THAT(refusal("terms: {a: {type: constant, units: hub}}"), HasSubstr("stimulus.terms.a.units: study: moments"));
  EXPECT_THAT(refusal("amplitude: 1", "record: {moments: true, units: [0]}"),
              HasSubstr("record.units: study: moments"));
}

TEST(CustomModel, MayKeepAParameterForAMeasure) {
  const std::string deck =
      "model: {type: custom, parameters: {level: 1, mean: 2}, variables: {x: {drift: -x}}}\n"
      "time: {dt: 0.1, duration: 10}\nmeasures: {average: {a: x > level + mean}}\n";
  EXPECT_TRUE(deck_from(deck, {"model.parameters.level=[1, 2]"}).warnings.empty());
  EXPECT_THAT(complaint(deck, {"measures.average.b=mean(x)"}), HasSubstr("which hides the function"));
  EXPECT_THAT(complaint(timed("model: {type: custom, variables: {x: {drift: mean(x)}}}")),
              HasSubstr("only a measure can take the mean over the units"));
}

}  // namespace
}  // namespace stochres

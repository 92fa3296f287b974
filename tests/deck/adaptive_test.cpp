#include <gmock/gmock.h>

#include "core/text.hpp"
#include "deck/decks.hpp"

namespace stochres {
namespace {

std::string swept_and(const std::string& text) { return with_model("D: [0.01, 0.02, 0.04], tau: [0.1, 0.2]") + text; }

TEST(AdaptiveSpec, EachFaultGetsOneComplaintOnItsLine) {
  const std::vector<std::pair<std::string, std::string>> refusals{
      {"optimum: {of: rate}", "optimum: needs the keys 'of' and 'over'"},
      {"optimum: rate", "optimum: expected keys with values"},
      {"optimum: {of: rat, over: D}", "optimum.of: 'rat' is no output of one number; did you mean 'rate'?"},
      {"optimum: {of: rate, over: beta}", "optimum.over: 'beta' is no axis"},
      {"optimum: {of: rate, over: []}", "optimum.over: the value is empty"},
      {"optimum: {of: rate, over: tau}", "optimum.over: model.tau needs at least 3 values"},
      {"optimum: {of: rate, over: [D, model.D]}", "optimum.over: names one axis twice"},
      {"optimum: {of: rate, over: [D, D, D]}", "optimum.over: a search runs over one axis or two"},
      {"optimum: {of: rate, over: D, tolerance: 3}", "optimum.tolerance: must be"},
      {"optimum: {of: rate, over: w}\ncases: [{network.w: 1}]", "optimum.over: network.w is set by the cases"},
      {"trials: {min: 32}", "trials: the key 'until' is missing"},
      {"trials: {until: 0.1}", "trials: expected until with outputs"},
      {"trials: {min: 64, max: 32, until: {rate: 1}}", "trials: max, 32, is below min, 64"},
      {"trials: {min: 1, until: {rate: 1}}", "trials.min: must be"},
      {"trials: {until: {rate: 0}}", "trials.until.rate: must be above 0"},
      {"trials: {until: {C: 0.1}}", "trials.until.C: 'C' is no output"},
  };
  for (const auto& [text, expected] : refusals) {
    EXPECT_THAT(split(complaint(swept_and(text)), '\n'), testing::ElementsAre(testing::HasSubstr(":4: " + expected)));
  }
}

TEST(AdaptiveSpec, AreRestoredAndChangeNoKey) {
  const Study plain = deck_from(swept_and("trials: 20")).study;
  const std::string adaptive = "trials: {min: 20, until: {rate: 1e-3}}\noptimum: {of: rate, over: D, goal: minimum}";
  const Study restored = restore_study(deck_from(swept_and(adaptive)).study.source);
  EXPECT_EQ(fingerprint(restored), fingerprint(plain));
  EXPECT_EQ(restored.adaptive.until.value().targets.at(0).error, 1e-3);
  EXPECT_THAT(restored.adaptive.optimum.value().over, testing::ElementsAre("model.D"));
  EXPECT_TRUE(restored.adaptive.optimum.value().is_minimum);
}

TEST(AdaptiveSpec, FewTrialsGetAWarning) {
  EXPECT_THAT(deck_from(swept_and("trials: 4\noptimum: {of: rate, over: D}")).warnings,
              testing::ElementsAre(testing::HasSubstr("only 4 trials")));
}

}  // namespace
}  // namespace stochres

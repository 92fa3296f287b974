// What becomes of a section or a key that a later release adds.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "deck/decks.hpp"
#include "deck/kinds.hpp"
#include "model/system.hpp"

namespace stochres {
namespace {

class NewSection : public testing::Test {
 protected:
  /// The study of a deck, with an implied section that no release has.
  Study with_section(const std::string& deck) {
    Study study = deck_from(deck).study;
    study.settings.sections.emplace_back(type_, "medium").mark_implied();
    return study;
  }

  Type type_{.name = "medium", .options = {Option::number("delay", 0, "")}};
};

std::vector<std::string> unsupported(const Study& study) {
  std::vector<std::string> keys;
  for (const KeyError& error : unsupported_keys(study)) keys.push_back(error.key);
  return keys;
}

TEST_F(NewSection, ChangesKeysAndIndependentNoiseOnlyOnceItIsSet) {
  const std::string deck = plain_and("independent_points: true");
  const Study before = deck_from(deck).study;
  Study after = with_section(deck);
  EXPECT_EQ(after.key({}), before.key({}));
  EXPECT_EQ(System(after.settings).seed, System(before.settings).seed);
  after.settings.value("medium.delay").number = 1;
  EXPECT_NE(after.key({}), before.key({}));
  EXPECT_NE(System(after.settings).seed, System(before.settings).seed);
}

TEST_F(NewSection, IsRefusedByEveryKindThatDoesNotListIt) {
  for (const std::string kind : {"simulate", "moments", "bifurcation"}) {
    Study study = with_section(plain_and("continuation: {parameter: model.D, from: 0, to: 1}\nstudy: " + kind));
    EXPECT_THAT(unsupported(study), testing::IsEmpty());
    study.axes.push_back({.columns = {{"medium.delay", {}, {0, 1}}}});
    EXPECT_THAT(unsupported(study), testing::ElementsAre("medium.delay"));
    study.settings.value("medium.delay").number = 1;
    EXPECT_THAT(unsupported(study), testing::ElementsAre("medium", "medium.delay"));
  }
}

TEST(NewKey, OfANetworkOrStimulusIsRefusedByTheMomentEquations) {
  for (const std::string path : {"network", "stimulus"}) {
    Study study = deck_from(plain_and("study: moments")).study;
    Options& section = *std::ranges::find(study.settings.sections, path, &Options::path);
    Type extended = section.type();
    extended.options.push_back(Option::number("delay", 0, ""));
    section = Options(extended, path);
    EXPECT_THAT(unsupported(study), testing::IsEmpty());
    section.value("delay").number = 1;
    EXPECT_THAT(unsupported(study), testing::ElementsAre(path + ".delay"));
  }
}

TEST(IndependentPoints, KeepTheirNoiseWhateverIsMeasured) {
  const auto seed = [](const Overrides& overrides) {
    return System(deck_from(plain_and("independent_points: true"), overrides).study.settings).seed;
  };
  EXPECT_EQ(seed({}), seed({"time.duration=7", "time.transient=1", "measures=[spread]", "record.mean=true",
                            "method=heun", "precision=single", "trials=3", "title=a"}));
  EXPECT_NE(seed({}), seed({"time.dt=0.02"}));
}

}  // namespace
}  // namespace stochres

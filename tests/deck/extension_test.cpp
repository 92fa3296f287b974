#include <gmock/gmock.h>

#include "deck/decks.hpp"

namespace stochres {
namespace {

std::string conflict_after(const std::string& deck, const Overrides& overrides) {
  return conflict(deck_from(deck).study, deck_from(deck, overrides).study).value_or("");
}

std::string swept_deck() { return with_model("D: [0.1, 0.2]") + "network: {N: 2, w: 1}"; }
std::string deck_of_cases() { return plain_and("cases: [{model.D: 1, network.w: 3}, {model.D: 2, network.w: 4}]"); }

TEST(Extension, MayAddPointsAndTrials) {
  for (const char* change : {"title=New", "trials=64", "model.D=[0.3, 0.2, 0.15, 0.1]", "network.w=[0, 1]",
                             "model.tau=[0.2, 0.1]", "cases=[{network.N: 3}, {}]", "method=euler"}) {
    EXPECT_EQ(conflict_after(swept_deck(), {change}), "") << change;
  }
  EXPECT_EQ(conflict_after(deck_of_cases(), {"cases=null", "network.w=[4, 3]", "model.D=[1, 2]"}), "");
  EXPECT_EQ(conflict_after(with_model("D: [1]"), {"model.D=1"}), "");
}

TEST(Extension, NamesWhatChanged) {
  const std::vector<std::pair<std::string, std::string>> changes{
      {"trials=8", "trials was 32 and is now 8"},
      {"seed=2", "seed was 1 and is now 2"},
      {"network.w=null", "network.w was 1 and is now 0"},
      {"network.w=[2, 3]", "network.w was 1 and is now [2, 3], which lacks 1"},
      {"model.D=0.1", "model.D was [0.1, 0.2] and is now 0.1, which lacks 0.2"},
      {"model.initial.u=[0]", "model.initial.u was left out and is now 0"},
      {"measures.spread={}", "measures.spread was left out and is now given"},
      {"stimulus={type: sine, amplitude: 1, omega: [1, 2]}", "stimulus was constant and is now sine"},
  };
  for (const auto& [change, reason] : changes) EXPECT_EQ(conflict_after(swept_deck(), {change}), reason);
}

TEST(Extension, CasesMustKeepTheirCombinations) {
  EXPECT_EQ(conflict_after(deck_of_cases(), {"cases=[{model.D: 1, network.w: 4}, {model.D: 2, network.w: 3}]"}),
            "(model.D, network.w) was [(1, 3), (2, 4)] and is now [(1, 4), (2, 3)], which lacks (1, 3)");
}

}  // namespace
}  // namespace stochres

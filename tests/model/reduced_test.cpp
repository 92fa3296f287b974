#include "support/trial_runs.hpp"

namespace stochres {
namespace {

std::string reduced_deck(const std::string& keys) {
  return "{model: {type: fhn-kanamaru-reduced, initial: {u: 0.5, v: 0}, " + keys +
         "}, time: {dt: 0.001, duration: 0.001}, record: {variables: [u]}}";
}

/// Common noise cancels in the difference to a step without spread, which leaves -u q dt / tau.
double felt_spread(const std::string& spread) {
  const auto stepped = [](const std::string& q) {
    return outcome_of(reduced_deck("D: 0.02, N: 10, w: 2, spread: " + q)).tape.records.at("u").back();
  };
  return (stepped("0") - stepped(spread)) / (0.5 * 0.01);
}

TEST(ReducedModel, FeelsTheSpreadOfEachApproximation) {
  EXPECT_NEAR(felt_spread("0.04"), 0.04, 1e-12);
  EXPECT_NEAR(felt_spread("large-w"), 0.9 * 0.02 / (0.2 * 2), 1e-12);
  EXPECT_NEAR(felt_spread("state"), 0.9 * 0.02 / (0.2 * 1.25), 1e-12);
}

TEST(ReducedModel, HasTheNoiseOfTheMean) {
  const auto stepped = [](const std::string& keys) {
    return outcome_of(reduced_deck("w: 2, spread: 0, " + keys)).tape.records.at("u").back();
  };
  EXPECT_DOUBLE_EQ(stepped("D: 0.02, N: 10"), stepped("D: 0.002, N: 1"));
  EXPECT_NE(stepped("D: 0.02, N: 10"), stepped("D: 0.02, N: 1"));
}

TEST(ReducedModel, RefusesACouplingAtWhichTheSpreadHasAPole) {
  EXPECT_EQ(refused_key(reduced_deck("N: 10, w: 1, spread: state")), "model.w");
  EXPECT_EQ(refused_key(reduced_deck("N: 10, w: 0, spread: large-w")), "model.w");
}

}  // namespace
}  // namespace stochres

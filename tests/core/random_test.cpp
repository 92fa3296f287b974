#include "core/random.hpp"

#include <gtest/gtest.h>

#include <set>

#include "core/statistics.hpp"

namespace stochres {
namespace {

constexpr int draws = 100000;

/// The mean of `draw` must lie within four standard errors of `expected`.
template <class Draw>
void expect_mean(double expected, Draw draw) {
  Random random(Purpose::sampling, 1);
  std::vector<double> values(draws);
  for (double& value : values) value = draw(random);
  const Estimate mean = mean_of(values);
  EXPECT_NEAR(mean.value, expected, 4 * mean.error);
}

TEST(Random, KnownAnswersOfXoshiro128PlusPlus) {
  Random random(Random::State{1, 2, 3, 4});
  for (const std::uint32_t expected : {641U, 1573767U, 3222811527U, 3517856514U, 836907274U, 4247214768U, 3867114732U,
                                       1355841295U, 495546011U, 621204420U}) {
    EXPECT_EQ(random.next(), expected);
  }
}

TEST(Random, EachPartOfTheIdentityGivesAnotherStream) {
  const std::set<Random::State> states{
      Random(Purpose::noise, 0).state(),       Random(Purpose::graph, 0).state(),
      Random(Purpose::noise, 1).state(),       Random(Purpose::noise, 0, 1).state(),
      Random(Purpose::noise, 0, 0, 1).state(), Random(Purpose::noise, 0, 0, 0, 1).state()};
  EXPECT_EQ(states.size(), 6U);
}

TEST(Random, MomentsOfItsDistributions) {
  expect_mean(0.5, [](Random& random) { return random.uniform(); });
  expect_mean(1.0 / 3, [](Random& random) { return std::pow(random.uniform(), 2); });
  expect_mean(0, [](Random& random) { return random.normal(); });
  expect_mean(1, [](Random& random) { return std::pow(random.normal(), 2); });
  expect_mean(3, [](Random& random) { return std::pow(random.normal(), 4); });
}

TEST(Random, BelowHasNoModuloBias) {
  // A plain remainder would put half of the draws into the lowest third.
  constexpr std::uint64_t third = std::uint64_t{1} << 62U;
  expect_mean(1.0 / 3, [](Random& random) { return random.below(3 * third) < third ? 1 : 0; });
}

}  // namespace
}  // namespace stochres

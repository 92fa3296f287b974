#include <cmath>

#include "support/observed.hpp"

namespace stochres {
namespace {

std::string three_units(const std::string& measures) {
  return "{model: {type: fhn-kanamaru}, network: {type: global, N: 3}, time: {dt: 0.1, duration: 100}, measures: " +
         measures + "}";
}

TEST(Regularity, AveragesTheUnitsThatHaveThreeIntervals) {
  const Observed observed(three_units("[regularity]"));
  observed.fire(0, {1, 2, 4, 7});    // mean 2, deviation 1
  observed.fire(1, {1, 8, 16, 25});  // mean 8, deviation 1
  observed.fire(2, {10, 50, 100});
  for (const Step step : {10, 30, 70, 130}) observed.observer->mean_event(step);
  EXPECT_DOUBLE_EQ(observed.result("isi"), 5);
  EXPECT_DOUBLE_EQ(observed.result("lambda_s"), 5);
  EXPECT_DOUBLE_EQ(observed.result("cv"), (1.0 / 2 + 1.0 / 8) / 2);
  EXPECT_DOUBLE_EQ(observed.result("lambda_c"), 2);
}

TEST(Regularity, IsUndefinedWithoutIntervals) {
  const Outcome outcome = outcome_of(three_units("[regularity]"));
  for (const char* output : {"isi", "cv", "lambda_s", "lambda_c"}) {
    EXPECT_TRUE(std::isnan(outcome[output].value)) << output;
    EXPECT_EQ(outcome[output].count, 0);
  }
}

TEST(Regularity, UnitsInStepHaveTheRegularityOfTheirMean) {
  const Outcome outcome = outcome_of(R"(
model: {type: fhn-kanamaru, D: 0.1}
network: {type: global, N: 3, w: 40}
time: {dt: 0.001, duration: 200}
trials: 4
measures: [regularity])");
  EXPECT_NEAR(outcome["lambda_c"].value, outcome["lambda_s"].value, 2 * outcome["lambda_s"].error);
}

TEST(Intervals, GivesADensityThatCountsWhatLiesBeyond) {
  const Observed observed(three_units("{intervals: {max: 0.9, bins: 3}}"));
  observed.fire(0, {1, 1.1, 1.4, 1.9});
  observed.fire(2, {1.2, 30});
  const std::vector<double> density = observed.finish().field("interval_density").values;
  EXPECT_DOUBLE_EQ(density[0], 0.25 / 0.3);
  EXPECT_DOUBLE_EQ(density[1], 0.5 / 0.3);
  EXPECT_DOUBLE_EQ(density[2], 0);
}

}  // namespace
}  // namespace stochres

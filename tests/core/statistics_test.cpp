#include "core/statistics.hpp"

#include <gtest/gtest.h>

namespace stochres {
namespace {

using Numbers = std::vector<double>;

TEST(Statistics, UndefinedValuesStayOutOfTheMean) {
  const Estimate mean = mean_of(Numbers{1, undefined, 2, 6});
  EXPECT_EQ(mean.count, 3U);
  EXPECT_EQ(mean.value, 3);
  EXPECT_DOUBLE_EQ(mean.error, std::sqrt(7.0 / 3));  // the variance is (4 + 1 + 9) / 2
}

TEST(Statistics, TooFewValuesGiveNoNumber) {
  EXPECT_TRUE(std::isnan(mean_of(Numbers{undefined}).value));
  EXPECT_EQ(mean_of(Numbers{4}).value, 4);
  EXPECT_TRUE(std::isnan(mean_of(Numbers{4}).error));
}

TEST(Statistics, ErrorsAreTakenOverGroups) {
  const Numbers values{1, 5, 3, 7};  // the two groups have the means 2 and 6
  EXPECT_DOUBLE_EQ(mean_of(values, Groups{2}).error, 2);
  for (const std::size_t shared : {1, 4, 9}) EXPECT_EQ(mean_of(values, Groups{shared}).error, mean_of(values).error);
}

TEST(Statistics, JackknifeOfAMeanIsItsStandardError) {
  EXPECT_DOUBLE_EQ(jackknife_error(Numbers{4, 3.5, 1.5}), mean_of(Numbers{1, 2, 6}).error);
  EXPECT_TRUE(std::isnan(jackknife_error(Numbers{4, undefined, 1.5})));
}

TEST(Statistics, RunningMomentsSurviveALargeOffset) {
  RunningMoments moments;
  for (const double x : {4, 7, 13, 16}) moments.add(1e9 + x);
  EXPECT_DOUBLE_EQ(moments.mean, 1e9 + 10);
  EXPECT_DOUBLE_EQ(moments.variance(), 30);
}

}  // namespace
}  // namespace stochres

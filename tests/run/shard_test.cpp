#include "run/shard_points.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

namespace stochres {
namespace {

TEST(Shard, ParsesOnlyAnIndexBelowACount) {
  EXPECT_EQ(parse_shard("0/1"), (Shard{0, 1}));
  EXPECT_EQ(parse_shard("08/010"), (Shard{8, 10}));
  for (const char* text : {"", "1", "4/4", "-1/4", "0/0", "0.5/2", "1/2.5", "1/2/3", "a/b", "0/1e9", "/"}) {
    EXPECT_THROW(parse_shard(text), InputError) << text;
  }
}

TEST(Shard, GivesEachTrialToOneShardAndEachShardItsShare) {
  for (const std::size_t count : {1, 2, 3, 4, 7, 16}) {
    for (const std::size_t points : {1, 3, 12, 48}) {
      for (const std::size_t trials : {1, 2, 5, 32, 100}) {
        std::vector<int> owners(points * trials);
        std::vector<std::size_t> loads(count);
        for (std::size_t index = 0; index < count; ++index) {
          for (std::size_t point = 0; point < points; ++point) {
            const TrialRange range = shard_trials({index, count}, point, points, points == 1 ? 1 : 3, trials);
            ASSERT_LE(range.end(), trials);
            for (std::size_t trial = range.first; trial < range.end(); ++trial) ++owners[point * trials + trial];
            loads[index] += range.count;
          }
        }
        SCOPED_TRACE(testing::Message() << count << " shards, " << points << " points, " << trials << " trials");
        EXPECT_EQ(owners, std::vector<int>(points * trials, 1));
        EXPECT_LE(std::ranges::max(loads) - std::ranges::min(loads), std::max(points, trials));
      }
    }
  }
}

TEST(Shard, GetsEveryColumnOfAGrid) {
  constexpr std::size_t count = 4;
  for (const std::size_t row : {2, 3, 4, 5, 6, 8}) {
    const std::size_t points = row * count;
    std::set<std::size_t> columns;
    for (std::size_t point = 0; point < points; ++point) {
      if (shard_trials({1, count}, point, points, row, 1).count > 0) columns.insert(point % row);
    }
    EXPECT_EQ(columns.size(), row);
  }
}

}  // namespace
}  // namespace stochres

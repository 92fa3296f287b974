#include "run/backlog.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "core/random.hpp"

namespace stochres {
namespace {

PendingTrials pending_of(std::uint64_t key, std::size_t trials, const Workload& workload) {
  return {{}, key, {0, trials}, workload};
}

std::size_t size_of(const BatchSpec& batch) {
  std::size_t size = 0;
  for (const PendingTrials& part : batch.points) size += part.trials.count;
  return size;
}

struct Rehearsal {
  std::vector<std::vector<BatchSpec>> tasks;
  double efficiency = 0;
};

/// Plays a schedule in which every estimate is exact.
Rehearsal rehearse(Backlog& backlog, int ranks) {
  Rehearsal rehearsal;
  std::vector<double> free_at(ranks);
  double total = 0;
  while (!backlog.is_empty()) {
    double& now = *std::ranges::min_element(free_at);
    double underway = 0;
    for (const double time : free_at) underway += time - now;
    for (const BatchSpec& batch : rehearsal.tasks.emplace_back(backlog.take(underway))) {
      now += batch.cost;
      total += batch.cost;
    }
  }
  rehearsal.efficiency = total / ranks / std::ranges::max(free_at);
  return rehearsal;
}

TEST(Backlog, HandsOutEachTrialOnceInBatchesOfOneShape) {
  Random random(Purpose::sampling, 1);
  for (int repeat = 0; repeat < 100; ++repeat) {
    const auto ranks = static_cast<int>(1 + random.below(40));
    Backlog backlog(ranks);
    std::vector<PendingTrials> pending_trials;
    std::size_t trials = 0;
    for (std::size_t key = 0, points = 1 + random.below(30); key < points; ++key) {
      const std::size_t shape = 1 + random.below(4);
      const Workload workload{.shape = shape,
                              .seconds = 0.1 * random.uniform(),
                              .grain = shape,
                              .least = 2 * shape,
                              .most = 6 * shape,
                              .twins = shape * shape,
                              .graph = static_cast<double>(random.below(3))};
      PendingTrials& pending = pending_trials.emplace_back(pending_of(key, 1 + random.below(100), workload));
      pending.is_saved = random.below(3) == 0;
      pending.progress = pending.is_saved ? static_cast<double>(random.below(3)) / 4 : 0;
      trials += pending.trials.count;
      backlog.add(pending);
    }
    std::set<std::pair<std::uint64_t, std::size_t>> seen;
    for (const auto& task : rehearse(backlog, ranks).tasks) {
      for (const BatchSpec& batch : task) {
        const PendingTrials& first = pending_trials[batch.points.at(0).key];
        ASSERT_LE(size_of(batch), first.workload.most * first.workload.twins);
        for (const PendingTrials& part : batch.points) {
          const PendingTrials& own = pending_trials[part.key];
          ASSERT_LE(part.trials.count, own.workload.most);
          ASSERT_EQ(std::tuple(own.workload.shape, own.progress, own.is_saved),
                    std::tuple(first.workload.shape, first.progress, part.is_saved));
          for (std::size_t trial = part.trials.first; trial < part.trials.end(); ++trial) {
            ASSERT_TRUE(own.trials.contains(trial) && seen.emplace(part.key, trial).second);
          }
        }
      }
    }
    ASSERT_EQ(seen.size(), trials);
  }
}

TEST(Backlog, PutsSavedTrialsFirstAndThenCostlyOnes) {
  Backlog backlog(1);
  backlog.add(pending_of(0, 1, {.shape = 0, .seconds = 2}));
  backlog.add(pending_of(1, 1, {.shape = 1, .seconds = 3}));
  backlog.add({{}, 2, {0, 1}, {.shape = 2, .seconds = 1}, true, 0.5});
  std::vector<std::uint64_t> keys;
  for (const auto& task : rehearse(backlog, 1).tasks) keys.push_back(task.at(0).points.at(0).key);
  EXPECT_THAT(keys, testing::ElementsAre(2, 1, 0));
}

TEST(Backlog, SpreadsEachPassOverAllPoints) {
  Backlog backlog(1, true);
  for (std::uint64_t key = 0; key < 5; ++key) {
    backlog.add({.key = key, .trials = {0, 70}, .workload = {.shape = key % 2, .seconds = 1, .most = 6}});
  }
  std::vector<std::size_t> next(5);
  while (!backlog.is_empty()) {
    for (const BatchSpec& batch : backlog.take(0)) {
      for (const PendingTrials& pending : batch.points) {
        ASSERT_EQ(pending.trials.first, std::exchange(next[pending.key], pending.trials.end()));
        for (const std::size_t pass : {4, 16, 64})
          ASSERT_TRUE(next[pending.key] <= pass || std::ranges::min(next) >= pass);
      }
    }
  }
  EXPECT_EQ(next, std::vector<std::size_t>(5, 70));
}

TEST(Backlog, SplitsOnePointEvenlyOverTwoRanks) {
  for (const std::size_t least : {4, 8, 12, 16, 64}) {
    for (const std::size_t trials : {32, 48, 64}) {
      Backlog backlog(2);
      backlog.add(pending_of(0, trials, {.seconds = 0.3, .grain = 4, .least = least, .most = 128}));
      EXPECT_GT(rehearse(backlog, 2).efficiency, 0.99) << trials << " trials, at least " << least;
    }
  }
}

Backlog sweep_of(int ranks, std::size_t points, std::size_t trials, Workload workload, std::size_t graphs = 1) {
  Backlog backlog(ranks);
  for (std::size_t key = 0; key < points; ++key) {
    workload.graph = static_cast<double>(key % graphs);
    backlog.add(pending_of(key, trials, workload));
  }
  return backlog;
}

TEST(Backlog, BatchesTheSameTrialsOfManyPointsAndKeepsRanksEven) {
  for (const int ranks : {1, 2, 7}) {
    for (const std::size_t points : {9, 16, 17, 72}) {
      for (const std::size_t trials : {32, 50, 1000}) {
        SCOPED_TRACE(testing::Message() << ranks << " ranks, " << points << " points, " << trials << " trials");
        Backlog backlog =
            sweep_of(ranks, points, trials, {.seconds = 0.1, .grain = 2, .least = 2, .most = 8, .twins = 32});
        const Rehearsal rehearsal = rehearse(backlog, ranks);
        std::size_t drawn = 0;
        for (const auto& task : rehearsal.tasks) {
          for (const BatchSpec& batch : task) {
            std::set<std::size_t> numbers;
            for (const PendingTrials& part : batch.points) {
              for (std::size_t trial = part.trials.first; trial < part.trials.end(); ++trial) numbers.insert(trial);
            }
            drawn += numbers.size();
          }
        }
        EXPECT_LT(drawn, points * trials / 4);
        EXPECT_GT(rehearsal.efficiency, 0.95);
      }
    }
  }
}

TEST(Backlog, BatchesPointsOfOneGraph) {
  Backlog backlog = sweep_of(1, 24, 4, {.seconds = 1, .most = 4, .twins = 8}, 3);
  for (const auto& task : rehearse(backlog, 1).tasks) {
    const std::vector<PendingTrials>& points = task.at(0).points;
    ASSERT_EQ(points.size(), 8U);
    for (const PendingTrials& part : points) EXPECT_EQ(part.key % 3, points[0].key % 3);
  }
}

TEST(Backlog, GivesAPointThatTakesMuchMemoryNoTwins) {
  Backlog backlog(1);
  for (std::size_t key = 0; key < 9; ++key)
    backlog.add(pending_of(key, 4, {.seconds = 1, .most = 4, .twins = key % 4 == 0 ? 1U : 8U}));
  std::vector<std::size_t> points;
  for (const auto& task : rehearse(backlog, 1).tasks) points.push_back(task.at(0).points.size());
  EXPECT_THAT(points, testing::ElementsAre(1, 3, 1, 3, 1));
}

TEST(Backlog, KeepsCheapPointsFromFloodingTheMaster) {
  constexpr int ranks = 100;
  constexpr std::size_t points = 100'000;
  constexpr double seconds = 1e-3;
  Backlog backlog(ranks);
  for (std::size_t key = 0; key < points; ++key) backlog.add(pending_of(key, 1, {.shape = key, .seconds = seconds}));
  const Rehearsal rehearsal = rehearse(backlog, ranks);
  EXPECT_LT(static_cast<double>(rehearsal.tasks.size()) / (points * seconds / ranks), 1000);
  EXPECT_GT(rehearsal.efficiency, 0.9);
}

}  // namespace
}  // namespace stochres

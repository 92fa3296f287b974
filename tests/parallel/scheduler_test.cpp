// On one rank. The tests through the command line cover several.
#include "parallel/scheduler.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <deque>

namespace stochres {
namespace {

using testing::ElementsAre;

const World& lone_world() {
  static const World world;
  return world;
}

/// A task is a number of slices, and its receipt is that number again.
class Counter : public Worker {
 public:
  void begin(const Bytes& order) override {
    slices_ = from_bytes<int>(order);
    done_ = 0;
  }
  std::optional<Bytes> advance() override {
    if (slices_ < 0) throw NumericalError("no such task");
    if (++done_ < slices_) return {};
    return to_bytes(slices_);
  }
  [[nodiscard]] double progress() const override { return static_cast<double>(done_) / slices_; }
  void close() override { ++closings; }

  int closings = 0;

 private:
  int slices_ = 0;
  int done_ = 0;
};

/// Each receipt above 1 adds a task of half its size, as a round of sampling would.
class Halver : public Planner {
 public:
  explicit Halver(int first, double limit = 1e9) : waiting_{first}, limit_(limit) {}

  std::optional<Task> next(double /*underway*/) override {
    if (waiting_.empty()) return {};
    const int slices = waiting_.front();
    waiting_.pop_front();
    return Task{to_bytes(slices), static_cast<double>(slices)};
  }
  void accept(const Bytes& receipt) override {
    receipts.push_back(from_bytes<int>(receipt));
    if (receipts.back() > 1) waiting_.push_back(receipts.back() / 2);
  }
  bool watch(double now_done) override {
    done = now_done;
    return done < limit_;
  }

  std::vector<int> receipts;
  double done = 0;

 private:
  std::deque<int> waiting_;
  double limit_;
};

TEST(Scheduler, RunsWorkThatReceiptsAdd) {
  Halver planner(8);
  Counter worker;
  const WorkTotals totals = schedule(lone_world(), &planner, worker);
  EXPECT_TRUE(totals.is_complete);
  EXPECT_EQ(totals.tasks, 4);
  EXPECT_THAT(planner.receipts, ElementsAre(8, 4, 2, 1));
  EXPECT_EQ(planner.done, 15);
  EXPECT_EQ(worker.closings, 1);
}

TEST(Scheduler, StopsWithinATaskWhenThePlannerSaysSo) {
  Halver planner(8, 10);
  Counter worker;
  EXPECT_FALSE(schedule(lone_world(), &planner, worker).is_complete);
  EXPECT_THAT(planner.receipts, ElementsAre(8));
  EXPECT_EQ(worker.progress(), 0.5);
  EXPECT_EQ(worker.closings, 1);
}

TEST(Scheduler, ClosesTheWorkerAndKeepsTheKindOfItsError) {
  Halver planner(-1);
  Counter worker;
  EXPECT_THROW(schedule(lone_world(), &planner, worker), NumericalError);
  EXPECT_EQ(worker.closings, 1);
}

TEST(World, SharesValuesAndErrors) {
  const World& world = lone_world();
  EXPECT_EQ(world.from_master([] { return std::string("text"); }), "text");
  EXPECT_THAT(world.gather({'a', 'b'}), ElementsAre(Bytes{'a', 'b'}));
  EXPECT_THAT([&] { world.together([] { throw KeyError("model.D", "too large"); }); },
              testing::ThrowsMessage<InputError>("too large"));
  EXPECT_THROW(world.together([] { throw IoError("full"); }), IoError);
}

}  // namespace
}  // namespace stochres

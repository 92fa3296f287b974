// The trials that are yet to be handed out, and how they are cut into tasks.
#pragma once

#include <list>
#include <map>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "checkpoint/entries.hpp"
#include "study/study.hpp"

namespace stochres {

/// Consecutive trials of one point, which may lie off the grid.
struct Block {
  Coordinates coordinates;
  std::uint64_t key = 0;
  TrialRange trials;

  void archive(Archive& io) { io(coordinates, key, trials); }
};

/// A block that is to be computed.
struct PendingTrials {
  Block block;
  Workload workload;
  bool is_saved = false;  ///< its trials resume from the checkpoint
  double progress = 0;    ///< from which they resume

  /// The estimated seconds that one of its trials still takes; never 0.
  [[nodiscard]] double trial_cost() const;
  void archive(Archive& io) {
    io(block, workload.shape, workload.seconds, workload.unit_steps, workload.grain, workload.least, workload.most,
       is_saved, progress);
  }
};

/// The blocks of one TrialBatch. A task is one batch or several in a row.
struct BatchSpec {
  std::vector<Block> blocks;
  bool is_saved = false;
  double cost = 0;        ///< estimated seconds
  double unit_steps = 0;  ///< that remain

  void archive(Archive& io) { io(blocks, is_saved, cost, unit_steps); }
};

class Backlog {
 public:
  explicit Backlog(int ranks);

  /// At any time, also between tasks.
  void add(PendingTrials pending);
  [[nodiscard]] bool is_empty() const { return queues_.empty(); }

  /// The next task, by guided self-scheduling: half of one rank's share of all that is left, including the cost that
  /// is `underway`. Tasks thus shrink toward the end, and the ranks finish together.
  std::vector<BatchSpec> take(double underway);

 private:
  /// Saved trials come first, so that snapshots do not pile up; then the costly ones.
  using Priority = std::tuple<bool, double, std::uint64_t, double>;  // is new, -seconds, shape, progress

  [[nodiscard]] const PendingTrials& front() const { return queues_.begin()->second.front(); }
  BatchSpec take_batch(std::size_t size);

  double ranks_;
  double shortest_;  ///< seconds of a task
  double cost_ = 0;
  std::map<Priority, std::list<PendingTrials>> queues_;
  std::unordered_map<std::uint64_t, double> seconds_of_shape_;
};

}  // namespace stochres

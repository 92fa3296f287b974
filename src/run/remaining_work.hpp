// What is left to do: the trials of a study, less those in the checkpoint. The ranks share the points.
#pragma once

#include <optional>
#include <vector>

#include "checkpoint/checkpoint_index.hpp"
#include "parallel/world.hpp"
#include "run/backlog.hpp"
#include "run/shard_points.hpp"

namespace stochres {

struct RemainingWork {
  std::vector<PendingTrials> pending_trials;  ///< on rank 0 only
  std::size_t trials = 0;
  std::size_t trials_left = 0;
  double cost = 0;  ///< estimated seconds
  double cost_left = 0;

  /// Of the whole work, once `done` of the cost that is left has been done too.
  [[nodiscard]] double fraction(double done = 0) const { return cost > 0 ? 1 - (cost_left - done) / cost : 1; }
};

/// Counts the trials of a point, and adds pending trials for those that the index lacks.
void add_point(const Study& study, const ListedPoint& point, const CheckpointIndex& checkpoint_index,
               RemainingWork& remaining);

/// Collective. Empty on every rank if any was asked to stop.
std::optional<RemainingWork> find_remaining_work(const World& world, const ShardPoints& shard_points,
                                                 const CheckpointIndex& checkpoint_index, const StopCheck& stop);

/// Collective. Whether every trial of the shard is finished.
bool holds_all(const World& world, const ShardPoints& shard_points, const CheckpointIndex& checkpoint_index);

}  // namespace stochres

// What is left to do: the trials of a study, less those in the checkpoint. The ranks share the points.
#pragma once

#include <optional>
#include <vector>

#include "checkpoint/checkpoint_index.hpp"
#include "parallel/world.hpp"
#include "run/backlog.hpp"
#include "run/shard_points.hpp"

namespace stochres {

struct Remainder {
  std::vector<Demand> demands;  ///< on rank 0 only
  std::size_t trials = 0;
  std::size_t trials_left = 0;
  double cost = 0;  ///< estimated seconds
  double cost_left = 0;

  /// Of the whole work, once `done` of the cost that is left has been done too.
  [[nodiscard]] double fraction(double done = 0) const { return cost > 0 ? 1 - (cost_left - done) / cost : 1; }
};

/// Counts the trials of a point, and adds demands for those that the ledger lacks.
void add_point(const Study& study, const ListedPoint& point, const Ledger& ledger, Remainder& remainder);

/// Collective. Empty on every rank if any was asked to stop.
std::optional<Remainder> find_remainder(const World& world, const Portion& portion, const Ledger& ledger,
                                        const StopCheck& stop);

/// Collective. Whether every trial of the portion is finished.
bool holds_all(const World& world, const Portion& portion, const Ledger& ledger);

}  // namespace stochres

// Master and workers. A task is bytes in and bytes out, with a cost; rank 0 hands them out, and computes too.
#pragma once

#include <optional>

#include "parallel/world.hpp"

namespace stochres {

struct Task {
  Bytes order;
  double cost = 0;  ///< estimated seconds
};

/// Decides what is to be done, on rank 0. It may add work whenever a receipt arrives.
class Planner {
 public:
  virtual ~Planner() = default;
  /// The next task, or none for now. `underway` is the cost that remains of the tasks handed out.
  /// The schedule ends when there is none and every task is complete.
  virtual std::optional<Task> next(double underway) = 0;
  virtual void accept(const Bytes& receipt) = 0;
  /// Called between polls with the cost that is done. Returns false to stop all ranks.
  virtual bool watch(double done) = 0;
};

/// Carries out one task at a time, on every rank.
class Worker {
 public:
  virtual ~Worker() = default;
  virtual void begin(const Bytes& order) = 0;
  /// Works for about a millisecond. Gives the receipt once the task is complete.
  virtual std::optional<Bytes> advance() = 0;
  /// Of the current task, from 0 to 1.
  [[nodiscard]] virtual double progress() const = 0;
  /// Called between polls while there is no task.
  virtual void rest() {}
  /// The last call, also in the middle of a task or after another rank has failed.
  virtual void close() {}
};

struct WorkTotals {
  bool is_complete = false;  ///< on all ranks; otherwise they were stopped
  std::size_t tasks = 0;     ///< that this rank completed
  double busy_seconds = 0;   ///< that this rank spent in its Worker
};

/// Collective. `planner` is null on all ranks but 0. A stop signal on any rank stops all; so does an error, which
/// every rank then throws.
WorkTotals schedule(const World& world, Planner* planner, Worker& worker);

}  // namespace stochres

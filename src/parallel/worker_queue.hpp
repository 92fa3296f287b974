// The tasks of one rank: the current one and the one that waits.
#pragma once

#include <deque>
#include <exception>

#include "core/stopwatch.hpp"
#include "parallel/pause.hpp"
#include "parallel/scheduler.hpp"

namespace stochres {

/// It keeps the rank's first error instead of throwing it, so that the rank can still shut down with the others.
class WorkerQueue {
 public:
  explicit WorkerQueue(Worker& worker) : worker_(worker) {}

  void push(Bytes order);
  /// True once for each task to come: when the current one is about to end. Asking earlier would unbalance the tail.
  bool asks();
  /// One slice of work, or a short sleep. Gives the receipt of a task that it completes.
  std::optional<Bytes> work();
  /// Makes the next sleep a short one.
  void wake() { pause_.reset(); }
  [[nodiscard]] bool is_busy() const { return is_busy_; }
  [[nodiscard]] double progress() const { return is_busy_ ? worker_.progress() : 0; }
  void close();

  template <class Action>
  void guard(Action action) {
    try {
      action();
    } catch (...) {
      if (!error_) error_ = std::current_exception();
    }
  }
  /// After an error or a stop signal on this rank.
  [[nodiscard]] bool must_halt() const;
  /// Collective: throws the first error of any rank.
  [[nodiscard]] WorkTotals conclude(const World& world, bool has_work_left) const;

 private:
  std::optional<Bytes> advance();

  Worker& worker_;
  std::deque<Bytes> waiting_;
  bool is_busy_ = false;
  bool has_asked_ = false;
  Stopwatch task_watch_;
  Pause pause_;
  WorkTotals totals_;
  std::exception_ptr error_;
};

}  // namespace stochres

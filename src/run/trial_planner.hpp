#pragma once

#include "checkpoint/checkpoint.hpp"
#include "parallel/scheduler.hpp"
#include "run/progress.hpp"
#include "run/rounds.hpp"

namespace stochres {

/// Rank 0's side of the computing: it hands out the backlog, shows progress, and keeps to the time limit.
class TrialPlanner final : public Planner {
 public:
  struct Setting {
    const Checkpoint& checkpoint;
    std::size_t points = 0;
    int ranks = 1;
    double seconds = infinity;  ///< after which it stops the ranks
    bool is_quiet = false;
    Rounds* rounds = nullptr;                     ///< if work is decided in rounds,
    CheckpointIndex* checkpoint_index = nullptr;  ///< from this index
    bool spreads_first = false;
  };

  TrialPlanner(RemainingWork remaining, const Setting& setting);

  std::optional<Task> next(double underway) override;
  void accept(const Bytes& receipt) override;
  bool watch(double done) override;

  /// Writes down for `stochres status` how far the study is.
  void note_progress(bool is_last = false);
  [[nodiscard]] double fraction() const { return remaining_.fraction(done_); }

 private:
  void queue_pending();
  [[nodiscard]] double note_interval() const;

  RemainingWork remaining_;
  Setting setting_;
  Backlog backlog_;
  Progress progress_;
  double done_ = 0;
  Stopwatch watch_;
  Stopwatch since_note_;
};

}  // namespace stochres

// Where the time of a launch went.
#pragma once

#include <string>

#include "checkpoint/manifest.hpp"
#include "core/stopwatch.hpp"
#include "parallel/scheduler.hpp"

namespace stochres {

/// Measures one rank's time, phase after phase.
class PhaseTimer {
 public:
  /// Set-up has been going on since `clock` started.
  explicit PhaseTimer(const Stopwatch& clock) : phase_(clock) {}

  /// Ends the current phase.
  void turn_to(double LaunchRecord::*phase);
  /// Takes the time that a schedule kept this rank busy out of its idle time.
  void add_work(const WorkTotals& totals, double checkpoint_seconds, double unit_steps);

  /// Collective. The sums of the work, the means of the phases, and the largest memory.
  LaunchRecord combine(const World& world);

 private:
  Stopwatch phase_;
  double LaunchRecord::*current_ = &LaunchRecord::setup_seconds;
  LaunchRecord own_;
};

/// The closing table.
std::string timing_table(const LaunchRecord& launch);

}  // namespace stochres

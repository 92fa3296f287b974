// A batch, with the observers of its trials.
#pragma once

#include <memory>
#include <vector>

#include "measure/measure.hpp"
#include "simulate/member.hpp"

namespace stochres {

struct WatchedTrial {
  Member member;
  std::vector<std::unique_ptr<Observer>> observers;
  bool needs_mean_events = false;
  Bytes state;  ///< from TrialBatch::save, or empty
};

std::unique_ptr<TrialBatch> start_simulation_batch(std::vector<WatchedTrial> trials, const Method& method);

}  // namespace stochres

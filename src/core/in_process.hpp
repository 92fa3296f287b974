// TrialTable in this process alone, without scheduler or store: for benchmarks, tests and programs that embed stochres.
#pragma once

#include "core/experiment.hpp"

namespace stochres {

/// Starts the trials from `first` on as one batch. A sink takes the records of the first of them.
inline std::unique_ptr<TrialBatch> start_in_process(const Experiment& experiment, std::size_t count,
                                                    std::size_t first = 0, Sink* sink = nullptr) {
  std::vector<Trial> trials;
  trials.reserve(count);
  for (std::size_t i = 0; i < count; ++i) trials.push_back({&experiment, first + i, i == 0 ? sink : nullptr});
  return experiment.start(std::move(trials));
}

/// The trials of a batch from start_in_process() that has reached its end.
inline TrialTable finish_in_process(const Experiment& experiment, TrialBatch& batch, std::size_t count,
                                    std::size_t first = 0) {
  TrialTable trials = experiment.blank_trials(experiment.schema(), first, count);
  for (std::size_t i = 0; i < count; ++i) batch.finish(i, {trials, i});
  return trials;
}

inline TrialTable run_in_process(const Experiment& experiment, std::size_t count, std::size_t first = 0,
                                 Sink* sink = nullptr) {
  const std::unique_ptr<TrialBatch> batch = start_in_process(experiment, count, first, sink);
  while (!batch->advance()) continue;
  return finish_in_process(experiment, *batch, count, first);
}

}  // namespace stochres

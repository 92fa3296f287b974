// Trials in this process alone, without scheduler or store: for benchmarks, tests and programs that embed stochres.
#pragma once

#include "core/experiment.hpp"

namespace stochres {

/// Starts the trials from `first` on as one batch. A sink takes the records of the first of them.
inline std::unique_ptr<Run> start_solo(const Experiment& experiment, std::size_t count, std::size_t first = 0,
                                       Sink* sink = nullptr) {
  std::vector<Job> jobs;
  jobs.reserve(count);
  for (std::size_t i = 0; i < count; ++i) jobs.push_back({&experiment, first + i, i == 0 ? sink : nullptr});
  return experiment.start(std::move(jobs));
}

/// The trials of a batch from start_solo() that has reached its end.
inline Trials finish_solo(const Experiment& experiment, Run& run, std::size_t count, std::size_t first = 0) {
  Trials trials = experiment.blank_trials(experiment.schema(), first, count);
  for (std::size_t i = 0; i < count; ++i) run.finish(i, {trials, i});
  return trials;
}

inline Trials run_solo(const Experiment& experiment, std::size_t count, std::size_t first = 0, Sink* sink = nullptr) {
  const std::unique_ptr<Run> run = start_solo(experiment, count, first, sink);
  while (!run->advance()) continue;
  return finish_solo(experiment, *run, count, first);
}

}  // namespace stochres

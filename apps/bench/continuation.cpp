// Bifurcation diagrams and the moment equations in time, for the eight equations of Hasegawa's ensemble.
#include <string>

#include "bench.hpp"
#include "core/in_process.hpp"
#include "deck/deck.hpp"

namespace stochres {
namespace {

struct BranchRows : Sink {
  void append(std::string_view record, std::span<const double> /*row*/) override { count += record == group ? 1 : 0; }
  std::string_view group;
  double count = 0;
};

Study ensemble_study(const std::string& beta, const std::string& rest) {
  return restore_study({.resolved = "model: {type: fhn-hasegawa, beta: " + beta +
                                    "}\nnetwork: {type: global, N: 100, w: 1, normalize: N-1}\n" + rest});
}

void time_rows(benchmark::State& state, const Study& study, std::string_view group) {
  (void)run_in_process(*study.experiment(study.coordinates(0)), 1);  // starts PETSc and derives the equations
  BranchRows rows;
  rows.group = group;
  for ([[maybe_unused]] auto iteration : state) {
    rows.count = 0;
    for (std::size_t point = 0; point < study.size(); ++point) {
      benchmark::DoNotOptimize(run_in_process(*study.experiment(study.coordinates(point)), 1, 0, &rows));
    }
  }
  report_each(state, "step", rows.count);
}

/// A step is a row of the group, with all its eigenvalues or multipliers. All else in the diagram is counted in.
void continuation(benchmark::State& state, const std::string& beta, const std::string& more,
                  const char* group = "branches") {
  time_rows(state,
            ensemble_study(
                beta, "study: bifurcation\ncontinuation: {parameter: stimulus.amplitude, from: 0, to: 4" + more + "}"),
            group);
}

void moment_equations(benchmark::State& state) {
  const Study study = ensemble_study("0.01", "study: moments\ntime: {dt: 0.01, duration: 100}");
  const auto experiment = study.experiment(study.coordinates(0));
  (void)run_in_process(*experiment, 1);
  for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(run_in_process(*experiment, 1));
  report_each(state, "step", 10000);
}

const char* const many_noises = "{from: 0.001, to: 0.3, points: 200}";

BENCHMARK_CAPTURE(continuation, branch, "0.1", ", searches: 0")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(continuation, 200_branches, many_noises, ", searches: 0")->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(continuation, 200_with_coexisting, many_noises, "")->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(continuation, orbits, "0.1", ", orbits: true", "orbits")->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(continuation, curves, "0.1", ", second: {parameter: model.beta, from: 0, to: 0.4}", "curves")
    ->Unit(benchmark::kMillisecond);
BENCHMARK(moment_equations)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace stochres

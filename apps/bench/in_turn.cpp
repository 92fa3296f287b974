#include "in_turn.hpp"

#include <memory>

#include "core/in_process.hpp"
#include "core/stopwatch.hpp"
#include "deck/deck.hpp"
#include "simulate/compiler/custom_kernels.hpp"

namespace stochres {
namespace {

/// One batch after another.
class Batches {
 public:
  explicit Batches(const std::string& deck)
      : study_(restore_study({.resolved = deck})),
        experiment_(study_.experiment(study_.coordinates(0))),
        workload_(experiment_->workload()) {
    load_kernels(study_.settings);
  }

  /// Returns the unit-steps that it made.
  double advance() {
    if (!run_) run_ = start_in_process(*experiment_, workload_.most);
    const double before = run_->progress();
    const bool is_done = run_->advance();
    const double share = run_->progress() - before;
    if (is_done) {
      benchmark::DoNotOptimize(finish_in_process(*experiment_, *run_, workload_.most));
      run_.reset();
    }
    return share * unit_steps();
  }

  [[nodiscard]] bool is_under_way() const { return run_ != nullptr; }
  [[nodiscard]] double unit_steps() const { return workload_.unit_steps * static_cast<double>(workload_.most); }

 private:
  Study study_;
  std::unique_ptr<Experiment> experiment_;
  Workload workload_;
  std::unique_ptr<TrialBatch> run_;
};

void time_in_turn(benchmark::State& state, const std::string& deck, const Yardstick& yardstick) {
  Batches batches(deck);
  const Slices other = yardstick.start();
  double own_seconds = 0;
  double other_seconds = 0;
  double other_items = 0;
  for ([[maybe_unused]] auto iteration : state) {
    double seconds = 0;
    Stopwatch watch;
    do {
      batches.advance();
      seconds += watch.lap();
      other_items += other();
      other_seconds += watch.lap();
    } while (batches.is_under_way());
    state.SetIterationTime(seconds);
    own_seconds += seconds;
  }
  report_each(state, "unit_step", batches.unit_steps());
  const double unit_steps = batches.unit_steps() * static_cast<double>(state.iterations());
  state.counters["x_" + yardstick.name] = own_seconds / unit_steps / (other_seconds / other_items);
}

}  // namespace

Yardstick beside_draws(double sources) {
  return {"draws", [sources] { return draws_alone(sources); }};
}

Yardstick beside_deck(const std::string& name, const std::string& deck) {
  return {name,
          [deck]() -> Slices { return [batches = std::make_shared<Batches>(deck)] { return batches->advance(); }; }};
}

void add_in_turn(const std::string& name, const std::string& deck, const Yardstick& yardstick) {
  benchmark::RegisterBenchmark(name.c_str(), time_in_turn, deck, yardstick)
      ->UseManualTime()
      ->Unit(benchmark::kMillisecond);
}

}  // namespace stochres

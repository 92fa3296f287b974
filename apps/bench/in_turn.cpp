#include "in_turn.hpp"

#include <memory>
#include <vector>

#include "core/in_process.hpp"
#include "core/stopwatch.hpp"
#include "deck/deck.hpp"
#include "simulate/compiler/custom_kernels.hpp"

namespace stochres {
namespace {

/// One batch after another, with the same trials of every point.
class Batches {
 public:
  explicit Batches(const std::string& deck) : study_(restore_study({.resolved = deck})) {
    for (std::size_t point = 0; point < study_.size(); ++point) {
      const Experiment& experiment = *points_.emplace_back(study_.experiment(study_.coordinates(point)));
      workload_ = experiment.workload();
      for (std::size_t trial = 0; trial < workload_.most; ++trial) trials_.push_back({&experiment, trial});
    }
    load_kernels(study_.settings);
  }

  /// Returns the unit-steps that it made.
  double advance() {
    if (!run_) run_ = points_[0]->start(trials_);
    const double before = run_->progress();
    const bool is_done = run_->advance();
    const double share = run_->progress() - before;
    if (is_done) {
      benchmark::DoNotOptimize(finish_in_process(*points_[0], *run_, trials_.size()));
      run_.reset();
    }
    return share * unit_steps();
  }

  [[nodiscard]] bool is_under_way() const { return run_ != nullptr; }
  [[nodiscard]] double unit_steps() const { return workload_.unit_steps * static_cast<double>(trials_.size()); }

 private:
  Study study_;
  std::vector<std::unique_ptr<Experiment>> points_;
  std::vector<Trial> trials_;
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

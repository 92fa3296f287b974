#include "simulate/simulation.hpp"

#include <algorithm>

#include "core/hash.hpp"
#include "measure/measure.hpp"
#include "simulate/compiler/custom_kernels.hpp"
#include "simulate/layout.hpp"
#include "simulate/simulation_batch.hpp"
#include "simulate/step_checks.hpp"

namespace stochres {
namespace {

/// Of one unit-step of the cheapest model, times the lanes of a vector.
constexpr double lane_seconds = 8e-9;
/// Of what a run does once for each step, and once for each trial.
constexpr double step_seconds = 1.5e-8;
constexpr double setup_seconds = 2e-6;
/// With fewer vectors, a step waits for the one before it. With more cells, the batch leaves the first-level cache;
/// the constants of a column count as one more.
constexpr std::size_t busy_vectors = 16;
constexpr std::size_t cached_cells = 512;

std::uint64_t waveform_key(const Options& stimulus) {
  std::string text;
  for (const Option& option : stimulus.type().options) {
    const bool is_height = option.name == "amplitude" || option.name == "variance";
    if (!is_height) text += stimulus.value(option.name).identity() + "\n";
  }
  return hash64(text);
}

class Simulation : public Experiment {
 public:
  Simulation(const Settings& settings, const Kernels& kernels)
      : system_(settings),
        custom_(custom_model(*system_.type)),
        outline_(custom_ != nullptr ? outline_of_kernels(*custom_, kernels) : kernels.models[system_.model.equations]),
        method_{&kernels, &outline_, settings[""].word("method") == "heun", settings[""].word("precision") == "single"},
        waveform_(waveform_key(settings["stimulus"])) {
    refuse_bad_step(system_, method_);
    if (custom_ != nullptr) refuse_unfit_method(*custom_, system_, method_);
    for (const Options* options : settings.under("measures"))
      measures_.push_back(MeasureType::build(*options, system_));
    if (const Options* record = settings.find("record")) {
      measures_.push_back(MeasureType::build(*record, system_));
      if (record->flag("moments")) measures_.push_back(make_moment_courses(*record, system_));
    }
  }

  [[nodiscard]] Schema schema() const override {
    Schema schema;
    for (const auto& measure : measures_) measure->declare(schema);
    return schema;
  }

  [[nodiscard]] Extent extent() const override {
    Extent extent;
    for (const auto& measure : measures_) measure->span(extent);
    return extent;
  }

  [[nodiscard]] Workload workload() const override {
    const Clock& clock = system_.clock;
    const std::size_t units = system_.network.units;
    const auto steps = static_cast<double>(clock.end);
    const std::size_t grain = std::max<std::size_t>(1, method_.lanes() / trial_width(units));
    const std::size_t least = round_up(divide_up(busy_vectors * method_.kernels->double_lanes, units), grain);
    const double step = system_.step_cost() * lane_seconds / static_cast<double>(method_.kernels->double_lanes) +
                        step_seconds / static_cast<double>(least);
    const double speed = (method_.is_heun ? 1.7 : 1) * (method_.is_single ? 0.7 : 1);
    Workload workload{.shape = hash64(to_bytes(system_.model.equations, units, clock.dt, clock.transient, clock.end)),
                      .seconds = setup_seconds + (steps * speed + 50) * step,
                      .unit_steps = steps * static_cast<double>(units),
                      .bytes = state_bytes(),
                      .grain = grain,
                      .least = least,
                      .most = std::max(least, cached_cells / (units + trial_width(units)) / grain * grain)};
    for (const auto& measure : measures_) measure->weigh(workload);
    return workload;
  }

  [[nodiscard]] std::vector<KeyError> warnings() const override {
    std::vector<KeyError> warnings = step_warnings(system_, method_);
    if (custom_ != nullptr) warn_of_unused_inputs(*custom_, system_, warnings);
    return warnings;
  }

  [[nodiscard]] Groups groups() const override { return system_.network.groups(); }

  [[nodiscard]] std::unique_ptr<TrialBatch> start(std::vector<Trial> jobs) const override {
    std::vector<WatchedTrial> trials;
    trials.reserve(jobs.size());
    for (Trial& slot : jobs) trials.push_back(dynamic_cast<const Simulation&>(*slot.experiment).watch(slot));
    Method method = method_;
    if (custom_ != nullptr) method.model = &loaded_kernels(*custom_, *method.kernels);
    return start_simulation_batch(std::move(trials), method);
  }

 private:
  void reduce(TrialTable& trials, Summary& summary) const override {
    for (const auto& measure : measures_) measure->reduce(trials, summary);
  }

  WatchedTrial watch(Trial& slot) const {
    WatchedTrial trial{.member = {&system_, slot.trial, waveform_}, .state = std::move(slot.state)};
    for (const auto& measure : measures_) {
      if (auto observer = measure->observe(slot.trial, slot.sink)) trial.observers.push_back(std::move(observer));
      trial.needs_mean_events = trial.needs_mean_events || measure->needs_mean_events();
    }
    return trial;
  }

  [[nodiscard]] double state_bytes() const {
    const std::size_t numbers = system_.initial.size() * (method_.is_heun ? 3 : 2) + 4;
    const std::size_t unit = numbers * sizeof(double) + method_.sources() * (block_steps + 4) * sizeof(float);
    return static_cast<double>(system_.network.units * unit) + system_.network.edges * 2 * sizeof(Edge);
  }

  System system_;
  const CustomModel* custom_;
  ModelKernels outline_;  ///< a custom model has no functions until a run starts
  Method method_;
  std::uint64_t waveform_;
  std::vector<std::unique_ptr<Measure>> measures_;
};

}  // namespace

std::unique_ptr<Experiment> make_simulation(const Settings& settings) {
  return make_simulation_on(chosen_kernels(), settings);
}

std::unique_ptr<Experiment> make_simulation_on(const Kernels& kernels, const Settings& settings) {
  return std::make_unique<Simulation>(settings, kernels);
}

}  // namespace stochres

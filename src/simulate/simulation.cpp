#include "simulate/simulation.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>

#include "core/hash.hpp"
#include "measure/bias.hpp"
#include "measure/measure.hpp"
#include "simulate/arrangement.hpp"
#include "simulate/compiler/custom_kernels.hpp"
#include "simulate/layout.hpp"
#include "simulate/step_checks.hpp"

namespace stochres {
namespace {

/// Of one unit-step of the cheapest model, times the lanes of a vector.
constexpr double lane_seconds = 8e-9;
/// Of what a batch does once for each step, and once for each trial.
constexpr double step_seconds = 1.5e-8;
constexpr double setup_seconds = 2e-6;
/// Among so many points the draws cost next to nothing, and the widest vector is full of bundles on one graph.
constexpr std::size_t most_twins = 32;
/// Of a batch that holds twins.
constexpr double twin_bytes = 32e6;

}  // namespace

Simulation::Simulation(const Settings& settings, const Kernels& kernels)
    : system_(settings),
      custom_(custom_model(*system_.type)),
      outline_(custom_ != nullptr ? outline_of_kernels(*custom_, kernels) : kernels.models[system_.model.equations]),
      method_{&kernels, &outline_, settings[""].word("method") == "heun", settings[""].word("precision") == "single"},
      shape_(hash64(to_bytes(signature_of(system_), method_.is_heun, method_.is_single))),
      has_own_noise_(settings[""].flag("independent_points")) {
  refuse_bad_step(system_, method_);
  if (custom_ != nullptr) refuse_unfit_method(*custom_, system_, method_);
  for (const Options* options : settings.under("measures")) {
    measures_.emplace_back(MeasureType::build(*options, system_))->path = options->path();
  }
  if (const Options* record = settings.find("record")) {
    measures_.push_back(MeasureType::build(*record, system_));
    if (record->flag("moments")) measures_.push_back(make_moment_courses(*record, system_));
  }
  measures_.push_back(make_stability_check(system_, method_));
}

Schema Simulation::schema() const {
  Schema schema;
  for (const auto& measure : measures_) measure->declare(schema);
  return schema;
}

Extent Simulation::extent() const {
  Extent extent;
  for (const auto& measure : measures_) measure->span(extent);
  return extent;
}

Workload Simulation::workload() const {
  const Clock& clock = system_.clock;
  const std::size_t units = system_.network.units;
  const auto steps = static_cast<double>(clock.end);
  const std::size_t least = busy_size(units, method_);
  const double step = system_.step_cost() * lane_seconds / static_cast<double>(method_.kernels->double_lanes) +
                      step_seconds / static_cast<double>(least);
  const double speed = (method_.is_heun ? 1.7 : 1) * (method_.is_single ? 0.7 : 1);
  Workload workload{.shape = shape_,
                    .seconds = setup_seconds + (steps * speed + 50) * step,
                    .unit_steps = steps * static_cast<double>(units),
                    .bytes = state_bytes(),
                    .point_bytes = static_cast<double>(system_.stimulus.waveform->bytes()),
                    .grain = bundle_size(units, method_.lanes()),
                    .least = least,
                    .most = cohort_size(units, method_),
                    .graph = system_.network.edges};
  for (const auto& measure : measures_) measure->weigh(workload);
  if (!has_own_noise_) {
    const double fitting = twin_bytes / (workload.bytes * static_cast<double>(workload.most) + workload.point_bytes);
    workload.twins = std::bit_floor(static_cast<std::size_t>(std::clamp<double>(fitting, 1, most_twins)));
  }
  return workload;
}

Warnings Simulation::warnings() const {
  Warnings warnings = step_warnings(system_, method_);
  warn_of_unused_inputs(system_.model, system_.stimulus.amplitude != 0, system_.network.strength != 0, warnings);
  for (const Warnings* own : {&system_.network.warnings, &system_.stimulus.warnings})
    warnings.insert(warnings.end(), own->begin(), own->end());
  const std::vector<double>& periods = system_.model.angle_periods;
  const bool averages_angles = !periods.empty() && periods.front() > 0 && system_.network.units > 1;
  for (const auto& measure : measures_) {
    measure->warn(warnings);
    if (averages_angles && measure->needs_mean_events()) {
      warnings.push_back({measure->path, "takes the plain mean of angles, which jumps whenever a unit wraps"});
    }
  }
  return warnings;
}

Warnings Simulation::review(const TrialTable& trials, const Summary& summary) const {
  Warnings warnings;
  for (const auto& measure : measures_) {
    measure->review(trials, summary, warnings);
    Schema own;
    measure->declare(own);
    warn_of_minorities(measure->path, own.outputs, trials, summary, warnings);
  }
  return warnings;
}

std::unique_ptr<TrialBatch> Simulation::start(std::vector<Trial> trials) const {
  for (const Trial& trial : trials) {
    if (dynamic_cast<const Simulation&>(*trial.experiment).shape_ == shape_) continue;
    throw std::logic_error("trials of different signatures were put into one batch");
  }
  Method method = method_;
  if (custom_ != nullptr) method.model = &loaded_kernels(*custom_, *method.kernels);
  return start_simulation_batch(std::move(trials), signature_of(system_), method);
}

void Simulation::reduce(TrialTable& trials, Summary& summary) const {
  for (const auto& measure : measures_) measure->reduce(trials, summary);
}

double Simulation::state_bytes() const {
  const std::size_t numbers = system_.initial.size() * (method_.is_heun ? 3 : 2) + 4;
  const std::size_t unit = numbers * sizeof(double) + method_.sources() * (block_steps + 4) * sizeof(float);
  // While the sums over neighbours are set up, both ends of each edge are listed, sorted and indexed. The allocator
  // may also hold on to what the drawing of the graph has freed.
  return static_cast<double>(system_.network.units * unit) + system_.network.edges * 6.5 * sizeof(Edge);
}

std::unique_ptr<Experiment> make_simulation(const Settings& settings) {
  return make_simulation_on(chosen_kernels(), settings);
}

std::unique_ptr<Experiment> make_simulation_on(const Kernels& kernels, const Settings& settings) {
  return std::make_unique<Simulation>(settings, kernels);
}

}  // namespace stochres

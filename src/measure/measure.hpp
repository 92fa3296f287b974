// From the events and samples of a trial to numbers. A measure belongs to a point, and an observer to a trial.
#pragma once

#include <limits>
#include <memory>
#include <span>

#include "core/experiment.hpp"
#include "measure/sampling.hpp"
#include "model/system.hpp"

namespace stochres {

/// The state of one trial at one step.
class Snapshot {
 public:
  virtual ~Snapshot() = default;
  /// One variable of each unit. Valid until sample() returns.
  virtual std::span<const double> values(std::size_t variable) = 0;
  virtual double value(std::size_t variable, std::size_t unit) { return values(variable)[unit]; }
};

inline constexpr Step never = std::numeric_limits<Step>::max();

/// Sees the events after the transient, by rising step and then by rising unit. Its memory must not grow with them.
class Observer {
 public:
  virtual ~Observer() = default;

  virtual void event(std::size_t /*unit*/, Step /*step*/) {}
  /// Follows event(), for an observer that needs the state too.
  virtual void after_event(std::size_t /*unit*/, Step /*step*/, Snapshot& /*state*/) {}
  /// An event of the mean over the units, if the measure asks for them.
  virtual void mean_event(Step /*step*/) {}

  /// The first step from `step` on at which sample() is due.
  [[nodiscard]] virtual Step next_sample(Step /*step*/) const { return never; }
  virtual void sample(Step /*step*/, Snapshot& /*state*/) {}

  virtual void finish(TrialRow row) = 0;
  /// All that changes during the trial.
  virtual void archive(Archive& io) = 0;
};

class Measure {
 public:
  virtual ~Measure() = default;

  virtual void declare(Schema& schema) const = 0;
  /// Adds the grids of the dimensions that it declares.
  virtual void span(Extent& /*extent*/) const {}
  [[nodiscard]] virtual bool needs_mean_events() const { return false; }
  /// Adds what an observer needs, where that is more than a few numbers for each unit.
  virtual void weigh(Workload& /*workload*/) const {}

  /// The sink is null unless the trial is recorded. The measure outlives the observer, which may be null.
  [[nodiscard]] virtual std::unique_ptr<Observer> observe(std::size_t trial, Sink* sink) const = 0;
  /// Sets the outputs that are no plain means of a field.
  virtual void reduce(TrialTable& /*trials*/, Summary& /*summary*/) const {}
  /// These two add to Experiment::warnings and Experiment::review.
  virtual void warn(Warnings& /*warnings*/) const {}
  virtual void review(const TrialTable& /*trials*/, const Summary& /*summary*/, Warnings& /*warnings*/) const {}

  std::string path;  ///< its place in the deck, which the simulation sets once it is built
};

/// The system outlives the measure.
using MeasureType = Maker<std::unique_ptr<Measure>, const System&>;

template <class M>
std::unique_ptr<Measure> make_measure(const Options& options, const System& system) {
  return std::make_unique<M>(options, system);
}

MeasureType rate_type();
MeasureType spread_type();
MeasureType pulse_correlation_type();
MeasureType regularity_type();
MeasureType intervals_type();
MeasureType spectrum_type();
MeasureType power_norm_type();
MeasureType moments_type();
MeasureType spread_distribution_type();

const Catalogue& measure_types();

/// The section `record`, which is built like a measure.
const Type& record_type();
/// The outputs of `regularity`, and its form with `pooled: true`.
std::vector<Quantity> regularity_outputs(const System& system);
std::unique_ptr<Measure> make_pooled_regularity(const System& system);

/// What record.moments adds to it. Unlike the other records, these courses are made from all trials.
std::unique_ptr<Measure> make_moment_courses(const Options& record, const System& system);

/// For what is made from events. Throws KeyError if the model has none.
inline void require_events(const Options& options, const System& system, std::string_view key = "") {
  if (system.model.event.threshold == infinity) options.refuse(key, "needs events, and the model has no 'event'");
}

}  // namespace stochres

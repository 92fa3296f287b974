#include <fmt/format.h>

#include <cmath>

#include "measure/bias.hpp"
#include "measure/histogram.hpp"
#include "measure/measure.hpp"

namespace stochres {
namespace {

class IntervalObserver : public Observer {
 public:
  IntervalObserver(const Clock& clock, std::size_t units, const Histogram& histogram)
      : clock_(clock), histogram_(histogram), last_(units, -1), counts_(histogram.no_counts()) {}

  void event(std::size_t unit, Step step) override {
    if (last_[unit] >= 0) histogram_.add(counts_, clock_.time(step - last_[unit]));
    last_[unit] = step;
  }
  void finish(TrialRow row) override { histogram_.set_density(counts_, row.values("interval_density")); }
  void archive(Archive& io) override { io(last_, counts_); }

 private:
  const Clock& clock_;
  const Histogram& histogram_;
  std::vector<Step> last_;
  std::vector<double> counts_;
};

class Intervals : public Measure {
 public:
  Intervals(const Options& options, const System& system) : Measure(options, system), histogram_(options) {
    require_events(options, system);
    if (system.clock.steps(histogram_.centres().step) < 1) options.refuse("bins", "are narrower than one step");
  }

  void declare(Schema& schema) const override {
    schema.dimensions.push_back({"interval", "interval between events", system().type->time_unit});
    schema.add_mean({"interval_density", "probability density", system().frequency_unit(), "interval"});
  }
  void span(Extent& extent) const override { extent["interval"] = histogram_.centres(); }
  [[nodiscard]] GridTimes grid() const override { return {{histogram_.centres().step}}; }
  void weigh(Workload& workload) const override { workload.bytes += histogram_.bytes(); }
  std::unique_ptr<Observer> observe(std::size_t /*trial*/, Sink* /*sink*/) const override {
    return std::make_unique<IntervalObserver>(system().clock, units().count(), histogram_);
  }

  void warn(Warnings& warnings) const override {
    warn_of_uneven_bins(path() + ".bins", bin_steps(), plainly_uneven, warnings);
  }

  /// A record of length T holds an interval x in proportion to T - x.
  void review(ConstFields /*trials*/, const Summary& summary, Warnings& warnings) const override {
    const std::vector<Estimate>& density = summary.outputs.at("interval_density");
    const Grid bins = histogram_.centres();
    double mass = 0;
    double mean = 0;
    double finest = infinity;  // the least relative error of a bin
    for (std::size_t i = 0; i < bins.size; ++i) {
      mass += density[i].value;
      mean += density[i].value * bins.at(i);
      if (density[i].value > 0) finest = std::fmin(finest, density[i].error / density[i].value);
    }
    if (!(mass > 0)) return;
    mean /= mass;
    const double duration = system().clock.duration();
    double biased = 0;
    for (std::size_t i = 0; i < bins.size; ++i) {
      if (bias_matters(density[i].value * (bins.at(i) - mean) / (duration - mean), density[i]))
        biased += density[i].value;
    }
    if (biased > 0.1 * mass) {
      warnings.push_back({path(), fmt::format("a unit's train in one trial holds only about {:.3g} intervals, and "
                                              "misses long ones more often than short "
                                              "ones, which tilts the density; take a longer time.duration",
                                              duration / mean)});
    }
    Warnings said;
    warn(said);
    if (said.empty() && finest > 0)
      warn_of_uneven_bins(path() + ".bins", bin_steps(), std::max(finest, 0.002), warnings);
  }

 private:
  static constexpr double plainly_uneven = 0.05;

  [[nodiscard]] double bin_steps() const { return system().clock.steps(histogram_.centres().step); }

  Histogram histogram_;
};

}  // namespace

MeasureType intervals_type() {
  std::vector<Option> options = Histogram::options("interval");
  options.push_back(measured_units_option(true));
  return {
      {"intervals", "The histogram of the intervals between a unit's events",
       "interval_density = intervals in a bin / (all intervals x width of a bin), over the units of a trial", options},
      make_measure<Intervals>};
}

}  // namespace stochres

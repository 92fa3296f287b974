#include <cmath>

#include "measure/measure.hpp"

namespace stochres {
namespace {

/// The intervals of one train of events, in steps.
struct Train {
  Step last = -1;
  RunningMoments intervals;

  void add(Step step) {
    if (last >= 0) intervals.add(static_cast<double>(step - last));
    last = step;
  }

  [[nodiscard]] double mean() const { return intervals.count >= 3 ? intervals.mean : undefined; }
  [[nodiscard]] double variation() const { return std::sqrt(intervals.variance()) / mean(); }
  /// Equal intervals have no finite regularity.
  [[nodiscard]] double regularity() const { return variation() > 0 ? 1 / variation() : undefined; }
  void archive(Archive& io) { io(last, intervals); }
};

class RegularityObserver : public Observer {
 public:
  explicit RegularityObserver(const System& system) : dt_(system.clock.dt), units_(system.network.units) {}

  void event(std::size_t unit, Step step) override { units_[unit].add(step); }
  void mean_event(Step step) override { mean_.add(step); }

  void finish(TrialRow row) override {
    row.set("isi", over_units(&Train::mean) * dt_);
    row.set("cv", over_units(&Train::variation));
    row.set("lambda_s", over_units(&Train::regularity));
    row.set("lambda_c", mean_.regularity());
  }

  void archive(Archive& io) override { io(units_, mean_); }

 private:
  [[nodiscard]] double over_units(double (Train::*statistic)() const) const {
    std::vector<double> values;
    values.reserve(units_.size());
    for (const Train& train : units_) values.push_back((train.*statistic)());
    return mean_of(values).value;
  }

  double dt_;
  std::vector<Train> units_;
  Train mean_;
};

class Regularity : public Measure {
 public:
  Regularity(const Options& options, const System& system) : system_(system) { require_events(options, system); }

  void declare(Schema& schema) const override {
    schema.add_mean({"isi", "mean interval between events", system_.type->time_unit});
    schema.add_mean({"cv", "variation of the intervals"});
    schema.add_mean({"lambda_s", "regularity of single units"});
    schema.add_mean({"lambda_c", "regularity of the mean"});
  }
  [[nodiscard]] bool needs_mean_events() const override { return true; }
  std::unique_ptr<Observer> observe(std::size_t /*trial*/, Sink* /*sink*/) const override {
    return std::make_unique<RegularityObserver>(system_);
  }

 private:
  const System& system_;
};

}  // namespace

MeasureType regularity_type() {
  return {{"regularity", "How evenly the events follow each other",
           "isi = mean interval, cv = standard deviation / mean, lambda_s = 1 / cv; each for a unit, then averaged\n"
           "lambda_c = the same as lambda_s, for the events of the mean over the units\n"
           "A train with fewer than 3 intervals is left out, and equal intervals have no lambda"},
          make_measure<Regularity>};
}

}  // namespace stochres

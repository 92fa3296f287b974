// The mean interval between events and its variation: for each train and then averaged, or from all intervals pooled.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "measure/bias.hpp"
#include "measure/measure.hpp"

namespace stochres {
namespace {

/// Of the intervals of one train, in steps. Each is undefined below three intervals.
double mean_interval(const RunningMoments& intervals) { return intervals.count >= 3 ? intervals.mean : undefined; }
double variation(const RunningMoments& intervals) { return std::sqrt(intervals.variance()) / mean_interval(intervals); }
/// Equal intervals have no finite regularity.
double regularity(const RunningMoments& intervals) {
  return variation(intervals) > 0 ? 1 / variation(intervals) : undefined;
}
using Statistic = double (*)(const RunningMoments&);

struct Train {
  Step last = -1;
  RunningMoments intervals;
  std::array<RunningMoments, 2> halves;  ///< of those that lie wholly in one half of the record

  void add(Step step, Step middle) {
    if (last >= 0) intervals.add(static_cast<double>(step - last));
    if (last >= 0 && (last > middle) == (step > middle))
      halves[step > middle ? 1 : 0].add(static_cast<double>(step - last));
    last = step;
  }

  /// A bias falls with the length of the record, so halving the record doubles it. This change estimates it.
  [[nodiscard]] double change_on_halving(Statistic statistic) const {
    return (statistic(halves[0]) + statistic(halves[1])) / 2 - statistic(intervals);
  }

  void archive(Archive& io) {
    io(last, intervals);
    if (io.version >= 2) {
      io(halves);
    } else {
      halves[0].mean = undefined;
    }
  }
};

class RegularityObserver : public Observer {
 public:
  RegularityObserver(const System& system, std::size_t units)
      : dt_(system.clock.dt), middle_((system.clock.transient + system.clock.end) / 2), units_(units) {}

  void event(std::size_t unit, Step step) override { units_[unit].add(step, middle_); }
  void mean_event(Step step) override { mean_.add(step, middle_); }

  void finish(TrialRow row) override {
    const auto set = [&](const std::string& name, std::span<const Train> trains, Statistic statistic, double unit) {
      std::vector<double> values;
      std::vector<double> changes;
      for (const Train& train : trains) {
        values.push_back(statistic(train.intervals));
        changes.push_back(train.change_on_halving(statistic));
      }
      row.set(name, mean_of(values).value * unit);
      row.set(name + "_on_halving", mean_of(changes).value * unit);
    };
    set("isi", units_, mean_interval, dt_);
    set("cv", units_, variation, 1);
    set("lambda_s", units_, regularity, 1);
    set("lambda_c", {&mean_, 1}, regularity, 1);
  }

  void archive(Archive& io) override { io(units_, mean_); }

 private:
  double dt_;
  Step middle_;
  std::vector<Train> units_;
  Train mean_;
};

class Regularity : public Measure {
 public:
  Regularity(const Options& options, const System& system) : Measure(options, system) { follow_mean_of_chosen_units(); }

  void declare(Schema& schema) const override {
    for (const Quantity& output : regularity_outputs(system())) {
      schema.add_mean(output);
      schema.fields.push_back(
          {output.name + "_on_halving", "change of " + output.name + " when the record is halved", output.unit});
    }
  }

  [[nodiscard]] bool needs_mean_events() const override { return true; }

  void weigh(Workload& workload) const override {
    workload.bytes += static_cast<double>(units().count() * sizeof(Train));
  }

  std::unique_ptr<Observer> observe(std::size_t /*trial*/, Sink* /*sink*/) const override {
    return std::make_unique<RegularityObserver>(system(), units().count());
  }

  // Halving needs six intervals or more. The leading term of the bias for a renewal process holds below that too, with
  // the skewness and kurtosis of gamma-distributed intervals; heavier tails give more.
  void review(ConstFields trials, const Summary& summary, Warnings& warnings) const override {
    const double intervals = std::max(2.0, system().clock.duration() / estimate_of(summary, "isi").value - 1);
    double worst = 0;
    for (const Quantity& output : regularity_outputs(system())) {
      const Estimate estimate = estimate_of(summary, output.name);
      const double cv = output.name == "lambda_c" ? 1 / estimate.value : estimate_of(summary, "cv").value;
      const double share = output.name == "isi" ? cv * cv : (output.name == "cv" ? 0.25 : 0.75) + cv * cv;
      const Estimate change = mean_of(trials[output.name + "_on_halving"].values, system().network.groups());
      const double bias = std::fmax(std::abs(change.value) - change.error, estimate.value * share / intervals);
      if (bias_matters(bias, estimate)) worst = std::fmax(worst, bias / estimate.value);
    }
    if (worst == 0) return;
    warnings.push_back(
        {path(),
         fmt::format("a train has only about {:.0f} intervals, which may bias isi, cv or lambda by {:.2g}%, more "
                     "than their errors allow for; take a longer time.duration, or pooled: true",
                     intervals, 100 * worst)});
  }
};

}  // namespace

std::vector<Quantity> regularity_outputs(const System& system) {
  return {{"isi", "mean interval between events", system.type->time_unit},
          {"cv", "variation of the intervals"},
          {"lambda_s", "regularity of single units"},
          {"lambda_c", "regularity of the mean"}};
}

MeasureType regularity_type() {
  return {{"regularity",
           "How evenly the events follow each other",
           "isi = mean interval, cv = standard deviation / mean, lambda_s = 1 / cv; each for a unit, then averaged\n"
           "lambda_c = the same as lambda_s, for the events of the mean over the units\n"
           "A train with fewer than 3 intervals is left out, and equal intervals have no lambda",
           {Option::flag("pooled", "pool the intervals of all trials and units, which avoids the bias of short trains"),
            measured_units_option(true)}},
          [](const Options& options, const System& system) -> std::unique_ptr<Measure> {
            require_events(options, system);
            if (options.flag("pooled")) return make_pooled_regularity(options, system);
            return std::make_unique<Regularity>(options, system);
          }};
}

}  // namespace stochres

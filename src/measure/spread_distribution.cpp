// The distribution of q(t), for Eqs. 35 and 36 of Kanamaru, Horita and Okabe.
#include <fmt/format.h>

#include <cmath>

#include "measure/bias.hpp"
#include "measure/histogram.hpp"

namespace stochres {
namespace {

class SpreadDistributionObserver : public Observer {
 public:
  SpreadDistributionObserver(Sampling sampling, const Histogram& histogram)
      : sampling_(sampling), histogram_(histogram), counts_(histogram.no_counts()) {}

  [[nodiscard]] Step next_sample(Step step) const override { return sampling_.next(step); }
  void sample(Step /*step*/, const Snapshot& state) override {
    const double q = state.probed(0);
    histogram_.add(counts_, q);
    moments_.add(q);
  }
  void finish(TrialRow row) override {
    histogram_.set_density(counts_, row.values("spread_density"));
    row.set("spread_time_mean", moments_.mean);
    row.set("spread_variance", moments_.variance());
  }
  void archive(Archive& io) override { io(counts_, moments_); }

 private:
  Sampling sampling_;
  const Histogram& histogram_;
  std::vector<double> counts_;
  RunningMoments moments_;
};

class SpreadDistribution : public Measure {
 public:
  SpreadDistribution(const Options& options, const System& system)
      : Measure(options, system),
        of_(options, "of", system),
        sampling_(options, system, {{&of_.value, 1}}),
        histogram_(options) {
    set_probe({spread_of(of_.value)});
  }

  void declare(Schema& schema) const override {
    schema.dimensions.push_back({"q", "variance over the units", unit_power(of_.unit, 2)});
    schema.add_mean({"spread_density", "probability density", unit_power(of_.unit, -2), "q"});
    schema.add_mean({"spread_variance", "variance of q in time", unit_power(of_.unit, 4)});
    schema.fields.push_back({"spread_time_mean", "time mean of q", unit_power(of_.unit, 2)});
  }
  void span(Extent& extent) const override { extent["q"] = histogram_.centres(); }
  void weigh(Workload& workload) const override { workload.bytes += histogram_.bytes(); }
  [[nodiscard]] Step sample_interval() const override { return sampling_.steps().interval; }
  std::unique_ptr<Observer> observe(std::size_t /*trial*/, Sink* /*sink*/) const override {
    return std::make_unique<SpreadDistributionObserver>(sampling_.steps(), histogram_);
  }

  void warn(Warnings& warnings) const override { sampling_.warn(warnings); }

  void review(ConstFields trials, const Summary& summary, Warnings& warnings) const override {
    sampling_.review(warnings);
    of_.warn_of_gaps(trials["spread_time_mean"], warnings);
    // A trial's variance is about its own mean, so it lacks the variance of that mean. Graphs or unlike units would add
    // their own.
    if (system().has_disorder()) return;
    const Estimate variance = estimate_of(summary, "spread_variance");
    const Estimate mean = mean_of(trials["spread_time_mean"].values);
    const auto samples = static_cast<double>(sampling_.steps().count(system().clock));
    const double scatter = mean.error * mean.error * static_cast<double>(mean.count);
    const double bias = scatter - variance.value / samples;
    if (bias > scatter * std::sqrt(8 / static_cast<double>(mean.count)) / 2 && bias_matters(bias, variance)) {
      warnings.push_back({path(), fmt::format("q changes too slowly for this record, so spread_variance is too low by "
                                              "about {:.2g}; take a longer time.duration",
                                              bias)});
    }
  }

 private:
  Observable of_;
  MeanSampling sampling_;
  Histogram histogram_;
};

}  // namespace

MeasureType spread_distribution_type() {
  std::vector<Option> options = Histogram::options("q");
  options.insert(options.end(),
                 {MeanSampling::option(), Observable::option("the expression whose variance over the units is q"),
                  measured_units_option()});
  MeasureType type{{"spread_distribution", "The histogram of q(t), the variance over the units",
                    "spread_density = samples in a bin / (all samples x width of a bin)\n"
                    "spread_variance = variance of q(t) in time",
                    options},
                   make_measure<SpreadDistribution>};
  type.correction = MeanSampling::correction;
  return type;
}

}  // namespace stochres

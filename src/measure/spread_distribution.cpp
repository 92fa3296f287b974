// The distribution of q(t), for Eqs. 35 and 36 of Kanamaru, Horita and Okabe.
#include "measure/histogram.hpp"
#include "measure/scatter.hpp"

namespace stochres {
namespace {

class DistributionObserver : public Observer {
 public:
  DistributionObserver(Sampling sampling, const Histogram& histogram)
      : sampling_(sampling), histogram_(histogram), counts_(histogram.no_counts()) {}

  [[nodiscard]] Step next_sample(Step step) const override { return sampling_.next(step); }
  void sample(Step /*step*/, Snapshot& state) override {
    const double q = unit_spread(state.values(0));
    histogram_.add(counts_, q);
    moments_.add(q);
  }
  void finish(TrialRow row) override {
    histogram_.set_density(counts_, row.values("spread_density"));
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
      : unit_(system.first_variable().unit),
        sampling_(Sampling::after_transient(system.clock, system.clock.interval(options))),
        histogram_(options) {}

  void declare(Schema& schema) const override {
    schema.dimensions.push_back({"q", "variance over the units", squared_unit(unit_)});
    schema.add_mean({"spread_density", "probability density", unit_.empty() ? "" : unit_ + "^-2", "q"});
    schema.add_mean({"spread_variance", "variance of q in time", unit_.empty() ? "" : unit_ + "^4"});
  }
  void span(Extent& extent) const override { extent["q"] = histogram_.centres(); }
  void weigh(Workload& workload) const override { workload.bytes += histogram_.bytes(); }
  std::unique_ptr<Observer> observe(std::size_t /*trial*/, Sink* /*sink*/) const override {
    return std::make_unique<DistributionObserver>(sampling_, histogram_);
  }

 private:
  std::string unit_;
  Sampling sampling_;
  Histogram histogram_;
};

}  // namespace

MeasureType spread_distribution_type() {
  std::vector<Option> options = Histogram::options("q");
  options.push_back(interval_option());
  return {{"spread_distribution", "The histogram of q(t), the variance over the units",
           "spread_density = samples in a bin / (all samples x width of a bin)\n"
           "spread_variance = variance of q(t) in time",
           options},
          make_measure<SpreadDistribution>};
}

}  // namespace stochres

#include <cmath>

#include "measure/measure.hpp"

namespace stochres {
namespace {

class SpreadObserver : public Observer {
 public:
  SpreadObserver(const Clock& clock, std::size_t units, Sampling sampling)
      : clock_(clock), units_(units), sampling_(sampling) {}

  [[nodiscard]] Step next_sample(Step step) const override { return units_ > 1 ? sampling_.next(step) : never; }
  void sample(Step /*step*/, const Snapshot& state) override {
    spreads_ += state.probed(0);
    roots_ += state.probed(1);
  }
  void finish(TrialRow row) override {
    const auto samples = static_cast<double>(sampling_.count(clock_));
    const auto others = static_cast<double>(units_ - 1);
    row.set("spread", spreads_ / samples);
    row.set("sigma", others > 0 ? roots_ / samples / std::sqrt(others) : undefined);
  }
  void archive(Archive& io) override { io(spreads_, roots_); }

 private:
  const Clock& clock_;
  std::size_t units_;
  Sampling sampling_;
  double spreads_ = 0;
  double roots_ = 0;
};

class Spread : public Measure {
 public:
  Spread(const Options& options, const System& system)
      : Measure(options, system), of_(options, "of", system), sampling_(options, system, {{&of_.value, 1}}) {
    set_probe({spread_of(of_.value), sqrt(spread_of(of_.value))});
  }

  void declare(Schema& schema) const override {
    schema.add_mean({"spread", "variance over the units", unit_power(of_.unit, 2)});
    schema.add_mean({"sigma", "deviation from synchrony", of_.unit});
  }
  [[nodiscard]] Step sample_interval() const override { return sampling_.steps().interval; }
  std::unique_ptr<Observer> observe(std::size_t /*trial*/, Sink* /*sink*/) const override {
    return std::make_unique<SpreadObserver>(system().clock, units().count(), sampling_.steps());
  }

  void warn(Warnings& warnings) const override { sampling_.warn(warnings); }

  void review(ConstFields trials, const Summary& /*summary*/, Warnings& warnings) const override {
    sampling_.review(warnings);
    of_.warn_of_gaps(trials["spread"], warnings);
  }

 private:
  Observable of_;
  MeanSampling sampling_;
};

}  // namespace

MeasureType spread_type() {
  MeasureType type{{"spread",
                    "How far the units lie apart",
                    "q(t) = (1/N) sum of (x_i - X)^2, with X the mean over the units\n"
                    "spread = time mean of q (Kanamaru et al., Eq. 28)\n"
                    "sigma  = time mean of sqrt(q / (N - 1)) (Gong et al., Eq. 6); undefined for one unit",
                    {MeanSampling::option(), Observable::option("the x of the formula"), measured_units_option()}},
                   make_measure<Spread>};
  type.correction = MeanSampling::correction;
  return type;
}

}  // namespace stochres

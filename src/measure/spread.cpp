#include <cmath>

#include "measure/measure.hpp"
#include "measure/scatter.hpp"

namespace stochres {
namespace {

class SpreadObserver : public Observer {
 public:
  SpreadObserver(const System& system, Sampling sampling) : system_(system), sampling_(sampling) {}

  [[nodiscard]] Step next_sample(Step step) const override {
    return system_.network.units > 1 ? sampling_.next(step) : never;
  }
  void sample(Step /*step*/, Snapshot& state) override {
    const double q = unit_spread(state.values(0));
    spreads_ += q;
    roots_ += std::sqrt(q);
  }
  void finish(TrialRow row) override {
    const auto samples = static_cast<double>(sampling_.count(system_.clock));
    const auto others = static_cast<double>(system_.network.units - 1);
    row.set("spread", spreads_ / samples);
    row.set("sigma", others > 0 ? roots_ / samples / std::sqrt(others) : undefined);
  }
  void archive(Archive& io) override { io(spreads_, roots_); }

 private:
  const System& system_;
  Sampling sampling_;
  double spreads_ = 0;
  double roots_ = 0;
};

class Spread : public Measure {
 public:
  Spread(const Options& options, const System& system) : system_(system), sampling_(options, system) {}

  void declare(Schema& schema) const override {
    const std::string& unit = system_.first_variable().unit;
    schema.add_mean({"spread", "variance over the units", squared_unit(unit)});
    schema.add_mean({"sigma", "deviation from synchrony", unit});
  }
  std::unique_ptr<Observer> observe(std::size_t /*trial*/, Sink* /*sink*/) const override {
    return std::make_unique<SpreadObserver>(system_, sampling_.steps());
  }

  void warn(Warnings& warnings) const override { sampling_.warn(warnings); }

  void review(const TrialTable& /*trials*/, const Summary& /*summary*/, Warnings& warnings) const override {
    sampling_.review(warnings);
  }

 private:
  const System& system_;
  MeanSampling sampling_;
};

}  // namespace

MeasureType spread_type() {
  MeasureType type{{"spread",
                    "How far the units lie apart, in the first variable",
                    "q(t) = (1/N) sum of (x_i - X)^2, with X the mean over the units\n"
                    "spread = time mean of q (Kanamaru et al., Eq. 28)\n"
                    "sigma  = time mean of sqrt(q / (N - 1)) (Gong et al., Eq. 6); undefined for one unit",
                    {MeanSampling::option()}},
                   make_measure<Spread>};
  type.correction = MeanSampling::correction;
  return type;
}

}  // namespace stochres

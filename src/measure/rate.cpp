#include "measure/measure.hpp"

namespace stochres {
namespace {

class RateObserver : public Observer {
 public:
  explicit RateObserver(double exposure) : exposure_(exposure) {}

  void event(std::size_t /*unit*/, Step /*step*/) override { events_ += 1; }
  void finish(TrialRow row) override { row.set("rate", events_ / exposure_); }
  void archive(Archive& io) override { io(events_); }

 private:
  double exposure_;
  double events_ = 0;
};

class Rate : public Measure {
 public:
  Rate(const Options& options, const System& system) : Measure(options, system) { require_events(options, system); }

  void declare(Schema& schema) const override { schema.add_mean({"rate", "event rate", system().frequency_unit()}); }
  std::unique_ptr<Observer> observe(std::size_t /*trial*/, Sink* /*sink*/) const override {
    return std::make_unique<RateObserver>(static_cast<double>(units().count()) * system().clock.duration());
  }
};

}  // namespace

MeasureType rate_type() {
  return {{"rate", "How often a unit fires", "rate = events / (N duration)", {measured_units_option(true)}},
          make_measure<Rate>};
}

}  // namespace stochres

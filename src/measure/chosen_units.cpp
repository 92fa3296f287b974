// The events of a measure that looks at only some units.
#include <algorithm>

#include "measure/measure.hpp"
#include "model/units/crossing.hpp"

namespace stochres {
namespace {

/// Passes on their events, under their numbers among themselves.
class ChosenUnits : public Observer {
 public:
  ChosenUnits(std::unique_ptr<Observer> inner, UnitList units) : inner_(std::move(inner)), units_(std::move(units)) {}

  void event(std::size_t unit, Step step) override {
    const auto found = std::ranges::lower_bound(units_, unit);
    if (found == units_.end() || *found != unit) return;
    inner_->event(static_cast<std::size_t>(found - units_.begin()), step);
    if (units_.size() == 1) inner_->mean_event(step);
  }
  [[nodiscard]] Step next_sample(Step step) const override { return inner_->next_sample(step); }
  void sample(Step step, const Snapshot& state) override { inner_->sample(step, state); }
  void finish(TrialRow row) override { inner_->finish(row); }
  void archive(Archive& io) override { inner_->archive(io); }

 protected:
  [[nodiscard]] Observer& inner() const { return *inner_; }

 private:
  std::unique_ptr<Observer> inner_;
  UnitList units_;
};

/// The kernels watch only the mean of all units, so that of the chosen ones is sampled at every step.
class ChosenUnitsAndMean : public ChosenUnits {
 public:
  ChosenUnitsAndMean(std::unique_ptr<Observer> observer, UnitList units, const System& system)
      : ChosenUnits(std::move(observer), std::move(units)), system_(system) {}

  [[nodiscard]] Step next_sample(Step step) const override { return step; }
  void sample(Step step, const Snapshot& state) override {
    const EventRule& rule = system_.model.event;
    if (step == 0) crossing_ = Crossing<double>::starting_at(state.probed(0), rule);
    if (crossing_.follow(rule, state.probed(0)) && step > system_.clock.transient) inner().mean_event(step);
  }
  void archive(Archive& io) override {
    ChosenUnits::archive(io);
    io(crossing_.side, crossing_.level);
  }

 private:
  const System& system_;
  Crossing<double> crossing_;
};

}  // namespace

void Measure::follow_mean_of_chosen_units() {
  const Model& model = system_.model;
  if (units_.is_all() || units_.count() == 1 || model.event.variable != 0 || model.sde->resets) return;
  set_probe({mean(Sde::variable(0))});
}

std::unique_ptr<Observer> Measure::watch(std::size_t trial, Sink* sink) const {
  std::unique_ptr<Observer> observer = observe(trial, sink);
  if (observer == nullptr || units_.is_all()) return observer;
  UnitList chosen = system_.in_trial(units_, trial);
  if (needs_mean_events() && probe_ != nullptr)
    return std::make_unique<ChosenUnitsAndMean>(std::move(observer), std::move(chosen), system_);
  return std::make_unique<ChosenUnits>(std::move(observer), std::move(chosen));
}

}  // namespace stochres

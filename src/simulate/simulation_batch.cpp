#include "simulate/simulation.hpp"

#include <algorithm>
#include <utility>

#include "simulate/flush_to_zero.hpp"
#include "simulate/integrator.hpp"

namespace stochres {
namespace {

/// Divergence is looked for at its multiples, so that a trial is given up at the same step in every run.
constexpr Step check_interval = 1024;
/// Unit-steps of the cheapest model in one call of advance().
constexpr double slice_work = 1e6;

template <class Real>
class BatchSnapshot : public Snapshot {
 public:
  BatchSnapshot(const Integrator<Real>& integrator, const BatchSignature& signature)
      : integrator_(integrator), units_(signature.network.units), copies_(signature.model.variables) {}

  void show(std::size_t slot) {
    slot_ = slot;
    ++showing_;
  }

  std::span<const double> values(std::size_t variable) override {
    Copy& copy = copies_[variable];
    if (copy.showing != showing_) {
      copy.showing = showing_;
      if (copy.values.empty()) copy.values.resize(units_);
      integrator_.copy_variable(slot_, variable, copy.values);
    }
    return copy.values;
  }

  double value(std::size_t variable, std::size_t unit) override { return integrator_.value(slot_, variable, unit); }

 private:
  struct Copy {
    std::vector<double> values;
    std::uint64_t showing = 0;
  };

  const Integrator<Real>& integrator_;
  std::size_t units_;
  std::vector<Copy> copies_;
  std::size_t slot_ = 0;
  std::uint64_t showing_ = 0;
};

/// The integrator of a batch, with the observers of its trials.
template <class Real>
class SimulationBatch : public TrialBatch {
 public:
  SimulationBatch(std::vector<Trial> trials, const BatchSignature& signature, const Method& method)
      : trials_(std::move(trials)),
        signature_(signature),
        integrator_(trials_, signature, method),
        snapshot_(integrator_, signature),
        observers_(trials_.size()),
        status_(trials_.size(), Status::ok) {
    double work = 0;
    for (std::size_t slot = 0; slot < trials_.size(); ++slot) {
      Trial& trial = trials_[slot];
      for (const auto& measure : simulation_of(trial).measures()) {
        if (auto observer = measure->observe(trial.number, trial.sink)) observers_[slot].push_back(std::move(observer));
        watches_means_ = watches_means_ || measure->needs_mean_events();
      }
      mean_crossings_.push_back(Crossing<Real>::starting_at(integrator_.mean(slot), system_of(trial).model.event));
      work += system_of(trial).step_cost();
      if (trial.state.empty()) continue;
      const Bytes state = std::exchange(trial.state, {});
      Archive io = Archive::reading(state);
      io.version = trial.state_version;
      archive(io, slot);
      io.finish();
    }
    watches_means_ = watches_means_ && signature.network.units > 1 && method.model->watched == 0;
    // A resumed batch has taken the samples of its present step.
    schedule_samples(step_ == 0 ? 0 : step_ + 1);
    slice_ = static_cast<Step>(round_up(static_cast<std::size_t>(slice_work / (work + 20)) + 1, block_steps));
  }

  bool advance() override {
    [[maybe_unused]] const FlushToZero flush;
    const Clock& clock = signature_.clock;
    if (step_ == next_sample_) sample();
    for (const Step last = std::min(step_ + slice_, clock.end); step_ < last;) {
      const auto events = integrator_.advance(step_++);
      if (!events.empty() && step_ > clock.transient) deliver(events);
      if (watches_means_) watch_means();
      if (step_ == next_sample_) sample();
      if ((step_ % check_interval == 0 || step_ == clock.end) && all_have_diverged()) step_ = clock.end;
    }
    return step_ == clock.end;
  }

  [[nodiscard]] double progress() const override {
    return static_cast<double>(step_) / static_cast<double>(signature_.clock.end);
  }

  Bytes save(std::size_t slot) override {
    Bytes bytes;
    Archive io = Archive::writing(bytes);
    archive(io, slot);
    return bytes;
  }

  void finish(std::size_t slot, TrialRow row) override {
    row.set_status(status_[slot]);
    for (const auto& observer : observers_[slot]) observer->finish(row);
  }

 private:
  struct DueSample {
    std::size_t slot;
    Observer* observer;
    Step step;
  };

  void archive(Archive& io, std::size_t slot) {
    io(step_, status_[slot]);
    if (status_[slot] != Status::ok) return abandon(slot);
    io(mean_crossings_[slot].side, mean_crossings_[slot].level);
    integrator_.archive(io, slot);
    for (const auto& observer : observers_[slot]) observer->archive(io);
  }

  void deliver(std::span<const Layout::Place> events) {
    for (const auto& [slot, unit] : events) {
      snapshot_.show(slot);
      for (const auto& observer : observers_[slot]) {
        observer->event(unit, step_);
        observer->after_event(unit, step_, snapshot_);
        if (signature_.network.units == 1) observer->mean_event(step_);
      }
    }
  }

  void watch_means() {
    for (std::size_t slot = 0; slot < mean_crossings_.size(); ++slot) {
      Crossing<Real>& crossing = mean_crossings_[slot];
      const EventRule& rule = system_of(trials_[slot]).model.event;
      const double mean = integrator_.mean(slot);
      if (!(crossing.side * rule.compared(mean) > crossing.level)) continue;
      if (!crossing.turn(rule, mean) || step_ <= signature_.clock.transient) continue;
      for (const auto& observer : observers_[slot]) observer->mean_event(step_);
    }
  }

  void schedule_samples(Step from) {
    due_samples_.clear();
    next_sample_ = never;
    for (std::size_t slot = 0; slot < trials_.size(); ++slot) {
      for (const auto& observer : observers_[slot]) {
        const Step step = observer->next_sample(from);
        if (step != never) due_samples_.push_back({slot, observer.get(), step});
        next_sample_ = std::min(next_sample_, step);
      }
    }
  }

  void sample() {
    next_sample_ = never;
    std::size_t shown = trials_.size();
    for (auto& [slot, observer, step] : due_samples_) {
      if (step == step_) {
        if (slot != shown) snapshot_.show(shown = slot);
        observer->sample(step_, snapshot_);
        step = observer->next_sample(step_ + 1);
      }
      next_sample_ = std::min(next_sample_, step);
    }
  }

  bool all_have_diverged() {
    for (std::size_t slot = 0; slot < trials_.size(); ++slot) {
      if (status_[slot] == Status::ok && !integrator_.is_finite(slot)) abandon(slot);
    }
    return std::ranges::count(status_, Status::ok) == 0;
  }

  void abandon(std::size_t slot) {
    status_[slot] = Status::diverged;
    std::erase_if(due_samples_, [&](const DueSample& due) { return due.slot == slot; });
    observers_[slot].clear();
  }

  std::vector<Trial> trials_;
  BatchSignature signature_;
  Integrator<Real> integrator_;
  BatchSnapshot<Real> snapshot_;
  std::vector<std::vector<std::unique_ptr<Observer>>> observers_;  ///< for each slot
  std::vector<Status> status_;
  std::vector<Crossing<Real>> mean_crossings_;
  std::vector<DueSample> due_samples_;
  bool watches_means_ = false;
  Step step_ = 0;
  Step next_sample_ = never;
  Step slice_ = 0;
};

}  // namespace

std::unique_ptr<TrialBatch> start_simulation_batch(std::vector<Trial> trials, const BatchSignature& signature,
                                                   const Method& method) {
  if (method.is_single) return std::make_unique<SimulationBatch<float>>(std::move(trials), signature, method);
  return std::make_unique<SimulationBatch<double>>(std::move(trials), signature, method);
}

}  // namespace stochres

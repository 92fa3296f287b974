#include "simulate/simulation_batch.hpp"

#include <algorithm>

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
  BatchSnapshot(const Integrator<Real>& integrator, const System& system)
      : integrator_(integrator), units_(system.network.units), copies_(system.initial.size()) {}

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

std::vector<Member> members_of(const std::vector<WatchedTrial>& trials) {
  std::vector<Member> members;
  members.reserve(trials.size());
  for (const WatchedTrial& trial : trials) members.push_back(trial.member);
  return members;
}

template <class Real>
class SimulationBatch : public TrialBatch {
 public:
  SimulationBatch(std::vector<WatchedTrial> trials, const Method& method)
      : trials_(std::move(trials)),
        members_(members_of(trials_)),
        system_(*members_.front().system),
        integrator_(members_, method),
        snapshot_(integrator_, system_),
        status_(trials_.size(), Status::ok) {
    for (std::size_t slot = 0; slot < trials_.size(); ++slot) {
      mean_crossings_.push_back(
          Crossing<Real>::starting_at(integrator_.mean(slot), members_[slot].system->model.event));
      if (trials_[slot].state.empty()) continue;
      Archive io = Archive::reading(trials_[slot].state);
      archive(io, slot);
      trials_[slot].state = {};
    }
    watches_means_ = trials_.front().needs_mean_events && system_.network.units > 1 && method.model->watched == 0;
    // A resumed run has taken the samples of its present step.
    schedule_samples(step_ == 0 ? 0 : step_ + 1);
    const double work = static_cast<double>(trials_.size()) * system_.step_cost();
    slice_ = static_cast<Step>(round_up(static_cast<std::size_t>(slice_work / (work + 20)) + 1, block_steps));
  }

  bool advance() override {
    [[maybe_unused]] const FlushToZero flush;
    const Clock& clock = system_.clock;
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
    return static_cast<double>(step_) / static_cast<double>(system_.clock.end);
  }

  Bytes save(std::size_t slot) override {
    Bytes bytes;
    Archive io = Archive::writing(bytes);
    archive(io, slot);
    return bytes;
  }

  void finish(std::size_t slot, TrialRow row) override {
    row.set_status(status_[slot]);
    for (const auto& observer : trials_[slot].observers) observer->finish(row);
  }

 private:
  struct Appointment {
    std::size_t slot;
    Observer* observer;
    Step step;
  };

  void archive(Archive& io, std::size_t slot) {
    io(step_, status_[slot]);
    if (status_[slot] != Status::ok) return abandon(slot);
    io(mean_crossings_[slot].side, mean_crossings_[slot].level);
    integrator_.archive(io, slot);
    for (const auto& observer : trials_[slot].observers) observer->archive(io);
  }

  void deliver(std::span<const Layout::Place> events) {
    for (const auto& [slot, unit] : events) {
      for (const auto& observer : trials_[slot].observers) {
        observer->event(unit, step_);
        if (system_.network.units == 1) observer->mean_event(step_);
      }
    }
  }

  void watch_means() {
    for (std::size_t slot = 0; slot < mean_crossings_.size(); ++slot) {
      Crossing<Real>& crossing = mean_crossings_[slot];
      if (!(crossing.side * integrator_.mean(slot) > crossing.level)) continue;
      if (!crossing.turn(members_[slot].system->model.event) || step_ <= system_.clock.transient) continue;
      for (const auto& observer : trials_[slot].observers) observer->mean_event(step_);
    }
  }

  void schedule_samples(Step from) {
    appointments_.clear();
    next_sample_ = never;
    for (std::size_t slot = 0; slot < trials_.size(); ++slot) {
      for (const auto& observer : trials_[slot].observers) {
        const Step step = observer->next_sample(from);
        if (step != never) appointments_.push_back({slot, observer.get(), step});
        next_sample_ = std::min(next_sample_, step);
      }
    }
  }

  void sample() {
    next_sample_ = never;
    std::size_t shown = trials_.size();
    for (auto& [slot, observer, step] : appointments_) {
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
    std::erase_if(appointments_, [&](const Appointment& appointment) { return appointment.slot == slot; });
    trials_[slot].observers.clear();
  }

  std::vector<WatchedTrial> trials_;
  std::vector<Member> members_;
  const System& system_;  ///< for what all members agree in
  Integrator<Real> integrator_;
  BatchSnapshot<Real> snapshot_;
  std::vector<Status> status_;
  std::vector<Crossing<Real>> mean_crossings_;
  std::vector<Appointment> appointments_;
  bool watches_means_ = false;
  Step step_ = 0;
  Step next_sample_ = never;
  Step slice_ = 0;
};

}  // namespace

std::unique_ptr<TrialBatch> start_simulation_batch(std::vector<WatchedTrial> trials, const Method& method) {
  if (method.is_single) return std::make_unique<SimulationBatch<float>>(std::move(trials), method);
  return std::make_unique<SimulationBatch<double>>(std::move(trials), method);
}

}  // namespace stochres

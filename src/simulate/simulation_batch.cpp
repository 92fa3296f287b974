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
  BatchSnapshot(const Batch<Real>& batch, const System& system)
      : batch_(batch), units_(system.network.units), copies_(system.initial.size()) {}

  void show(std::size_t job) {
    job_ = job;
    ++showing_;
  }

  std::span<const double> values(std::size_t variable) override {
    Copy& copy = copies_[variable];
    if (copy.showing != showing_) {
      copy.showing = showing_;
      if (copy.values.empty()) copy.values.resize(units_);
      batch_.copy_variable(job_, variable, copy.values);
    }
    return copy.values;
  }

 private:
  struct Copy {
    std::vector<double> values;
    std::uint64_t showing = 0;
  };

  const Batch<Real>& batch_;
  std::size_t units_;
  std::vector<Copy> copies_;
  std::size_t job_ = 0;
  std::uint64_t showing_ = 0;
};

std::vector<Member> members_of(const std::vector<WatchedTrial>& trials) {
  std::vector<Member> members;
  members.reserve(trials.size());
  for (const WatchedTrial& trial : trials) members.push_back(trial.member);
  return members;
}

template <class Real>
class WatchedRun : public Run {
 public:
  WatchedRun(std::vector<WatchedTrial> trials, const Method& method)
      : trials_(std::move(trials)),
        members_(members_of(trials_)),
        system_(*members_.front().system),
        batch_(members_, method),
        snapshot_(batch_, system_),
        status_(trials_.size(), Status::ok) {
    for (std::size_t job = 0; job < trials_.size(); ++job) {
      mean_crossings_.push_back(Crossing<Real>::starting_at(batch_.mean(job), members_[job].system->model.event));
      if (trials_[job].state.empty()) continue;
      Archive io = Archive::reading(trials_[job].state);
      archive(io, job);
      trials_[job].state = {};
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
      const auto events = batch_.advance(step_++);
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

  Bytes save(std::size_t job) override {
    Bytes bytes;
    Archive io = Archive::writing(bytes);
    archive(io, job);
    return bytes;
  }

  void finish(std::size_t job, TrialRow row) override {
    row.set_status(status_[job]);
    for (const auto& observer : trials_[job].observers) observer->finish(row);
  }

 private:
  struct Appointment {
    std::size_t job;
    Observer* observer;
    Step step;
  };

  void archive(Archive& io, std::size_t job) {
    io(step_, status_[job]);
    if (status_[job] != Status::ok) return abandon(job);
    io(mean_crossings_[job].side, mean_crossings_[job].level);
    batch_.archive(io, job);
    for (const auto& observer : trials_[job].observers) observer->archive(io);
  }

  void deliver(std::span<const Layout::Place> events) {
    for (const auto& [job, unit] : events) {
      for (const auto& observer : trials_[job].observers) {
        observer->event(unit, step_);
        if (system_.network.units == 1) observer->mean_event(step_);
      }
    }
  }

  void watch_means() {
    for (std::size_t job = 0; job < mean_crossings_.size(); ++job) {
      Crossing<Real>& crossing = mean_crossings_[job];
      if (!(crossing.side * batch_.mean(job) > crossing.level)) continue;
      if (!crossing.turn(members_[job].system->model.event) || step_ <= system_.clock.transient) continue;
      for (const auto& observer : trials_[job].observers) observer->mean_event(step_);
    }
  }

  void schedule_samples(Step from) {
    appointments_.clear();
    next_sample_ = never;
    for (std::size_t job = 0; job < trials_.size(); ++job) {
      for (const auto& observer : trials_[job].observers) {
        const Step step = observer->next_sample(from);
        if (step != never) appointments_.push_back({job, observer.get(), step});
        next_sample_ = std::min(next_sample_, step);
      }
    }
  }

  void sample() {
    next_sample_ = never;
    std::size_t shown = trials_.size();
    for (auto& [job, observer, step] : appointments_) {
      if (step == step_) {
        if (job != shown) snapshot_.show(shown = job);
        observer->sample(step_, snapshot_);
        step = observer->next_sample(step_ + 1);
      }
      next_sample_ = std::min(next_sample_, step);
    }
  }

  bool all_have_diverged() {
    for (std::size_t job = 0; job < trials_.size(); ++job) {
      if (status_[job] == Status::ok && !batch_.is_finite(job)) abandon(job);
    }
    return std::ranges::count(status_, Status::ok) == 0;
  }

  void abandon(std::size_t job) {
    status_[job] = Status::diverged;
    std::erase_if(appointments_, [&](const Appointment& appointment) { return appointment.job == job; });
    trials_[job].observers.clear();
  }

  std::vector<WatchedTrial> trials_;
  std::vector<Member> members_;
  const System& system_;  ///< for what all members agree in
  Batch<Real> batch_;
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

std::unique_ptr<Run> start_watched_run(std::vector<WatchedTrial> trials, const Method& method) {
  if (method.is_single) return std::make_unique<WatchedRun<float>>(std::move(trials), method);
  return std::make_unique<WatchedRun<double>>(std::move(trials), method);
}

}  // namespace stochres

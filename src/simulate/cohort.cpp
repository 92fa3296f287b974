#include "simulate/cohort.hpp"

#include <algorithm>

namespace stochres {

template <class Real>
Cohort<Real>::Cohort(std::span<const Trial> trials, std::size_t first, Commons<Real>& commons, bool watches_means)
    : signature_(commons.signature),
      integrator_(trials, first, commons, watches_means),
      snapshot_(integrator_, signature_),
      status_(trials.size(), Status::ok),
      alive_(trials.size()) {
  for (const Trial& trial : trials) {
    auto& own = observers_.emplace_back();
    for (const auto& measure : simulation_of(trial).measures()) {
      if (auto observer = measure->observe(trial.number, trial.sink)) own.push_back(std::move(observer));
    }
  }
}

template <class Real>
void Cohort<Real>::begin(Step step) {
  for (std::size_t slot = 0; slot < observers_.size(); ++slot) {
    for (const auto& observer : observers_[slot]) {
      // A resumed trial has taken the samples of its present step.
      const Step due = observer->next_sample(step == 0 ? 0 : step + 1);
      if (due != never) due_samples_.push_back({slot, observer.get(), due});
      next_sample_ = std::min(next_sample_, due);
    }
  }
}

template <class Real>
void Cohort<Real>::advance(Step from, Step to) {
  if (from == next_sample_) sample(from);
  for (Step step = from; step < to;) {
    step = integrator_.advance(step, std::min(to, next_sample_));
    if (step > signature_.clock.transient) deliver(step);
    if (step == next_sample_) sample(step);
  }
}

template <class Real>
void Cohort<Real>::deliver(Step step) {
  for (const auto& [slot, unit] : integrator_.events()) {
    snapshot_.show(slot);
    for (const auto& observer : observers_[slot]) {
      observer->event(unit, step);
      observer->after_event(unit, step, snapshot_);
      if (signature_.network.units == 1) observer->mean_event(step);
    }
  }
  for (const std::size_t slot : integrator_.mean_events()) {
    for (const auto& observer : observers_[slot]) observer->mean_event(step);
  }
}

template <class Real>
void Cohort<Real>::sample(Step step) {
  next_sample_ = never;
  std::size_t shown = observers_.size();
  for (auto& [slot, observer, due] : due_samples_) {
    if (due == step) {
      if (slot != shown) snapshot_.show(shown = slot);
      observer->sample(step, snapshot_);
      due = observer->next_sample(step + 1);
    }
    next_sample_ = std::min(next_sample_, due);
  }
}

template <class Real>
void Cohort<Real>::check() {
  for (std::size_t slot = 0; slot < status_.size(); ++slot) {
    if (status_[slot] == Status::ok && !integrator_.is_finite(slot)) abandon(slot);
  }
}

template <class Real>
void Cohort<Real>::abandon(std::size_t slot) {
  status_[slot] = Status::diverged;
  alive_ = static_cast<std::size_t>(std::ranges::count(status_, Status::ok));
  std::erase_if(due_samples_, [&](const DueSample& due) { return due.slot == slot; });
  observers_[slot].clear();
}

template <class Real>
void Cohort<Real>::archive(Archive& io, std::size_t slot) {
  io(status_[slot]);
  if (status_[slot] != Status::ok) return abandon(slot);
  integrator_.archive(io, slot);
  for (const auto& observer : observers_[slot]) observer->archive(io);
}

template <class Real>
void Cohort<Real>::finish(std::size_t slot, TrialRow row) {
  row.set_status(status_[slot]);
  for (const auto& observer : observers_[slot]) observer->finish(row);
}

template class Cohort<double>;
template class Cohort<float>;

}  // namespace stochres

// Trials of a batch that take each step together, with their observers. Cohorts take turns, a block of steps each.
#pragma once

#include <memory>
#include <vector>

#include "simulate/integrator.hpp"

namespace stochres {

template <class Real>
class CohortSnapshot : public Snapshot {
 public:
  CohortSnapshot(const Integrator<Real>& integrator, const BatchSignature& signature)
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

template <class Real>
class Cohort {
 public:
  /// As for the Integrator.
  Cohort(std::span<const Trial> trials, std::size_t first, Commons<Real>& commons, bool watches_means);

  /// Before the first block, and after any saved trials have been read.
  void begin(Step step);
  /// After each Waves::fill.
  void begin_stretch() { integrator_.begin_stretch(); }
  /// Within one block.
  void advance(Step from, Step to);
  /// Gives up the trials that have diverged.
  void check();
  [[nodiscard]] bool is_alive() const { return alive_ > 0; }

  /// All of a trial but its step.
  void archive(Archive& io, std::size_t slot);
  void finish(std::size_t slot, TrialRow row);

 private:
  struct DueSample {
    std::size_t slot;
    Observer* observer;
    Step step;
  };

  void deliver(Step step);
  void sample(Step step);
  void abandon(std::size_t slot);

  const BatchSignature& signature_;
  Integrator<Real> integrator_;
  CohortSnapshot<Real> snapshot_;
  std::vector<std::vector<std::unique_ptr<Observer>>> observers_;  ///< for each slot
  std::vector<Status> status_;
  std::size_t alive_;
  std::vector<DueSample> due_samples_;
  Step next_sample_ = never;
};

}  // namespace stochres

// The step against the Jacobian, at the start and along the paths of a few trials. A reset or a saturating term can
// keep the state finite under an unstable step, so divergence alone does not show one.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/units/stiffness.hpp"
#include "simulate/step_checks.hpp"

namespace stochres {
namespace {

constexpr std::size_t watched_trials = 4;
constexpr Step most_samples = 16;

/// How the step suits the equations at one state.
struct StepVerdict {
  bool is_unstable = false;  ///< a fast mode that should decay grows
  bool is_coarse = false;    ///< a mode decays within less than a step, or an oscillation that should not grow does
  double sound_step = infinity;
};

StepVerdict judge_step(const System& system, bool is_heun, std::span<const double> state, Step step) {
  const Clock& clock = system.clock;
  StepVerdict verdict;
  for (const std::complex<double> rate :
       jacobian_eigenvalues(system.model, state, system.stimulus.at(static_cast<double>(step)), clock.time(step))) {
    const std::complex<double> z = rate * clock.dt;
    const double size = std::abs(z);
    if (z.real() > 1e-9 * size) continue;  // it grows in truth
    const double growth = std::log(amplification(z, is_heun ? 2 : 1));
    const bool grows = growth * static_cast<double>(clock.end) > 1;
    verdict.is_unstable = verdict.is_unstable || (grows && size > 1);
    verdict.is_coarse = verdict.is_coarse || grows || size > 1 + 1e-9;
    if (size > 1) verdict.sound_step = std::min(verdict.sound_step, 0.2 * clock.dt / size);
  }
  return verdict;
}

std::string unstable_message(double sound_step) {
  return fmt::format(
      "is unstable: the Jacobian has a mode that decays in truth and grows with each step, so no result holds; take "
      "{:.2g} or less",
      sound_step);
}

class StabilityObserver : public Observer {
 public:
  StabilityObserver(const System& system, bool is_heun, Sampling sampling)
      : system_(system), is_heun_(is_heun), sampling_(sampling), values_(system.initial.size()) {}

  [[nodiscard]] Step next_sample(Step step) const override { return sampling_.next(step); }

  void sample(Step step, Snapshot& state) override {
    for (std::size_t i = 0; i < values_.size(); ++i) values_[i] = state.value(i, samples_ % system_.network.units);
    const StepVerdict verdict = judge_step(system_, is_heun_, values_, step);
    ++samples_;
    unstable_ += verdict.is_unstable ? 1 : 0;
    coarse_ += verdict.is_coarse ? 1 : 0;
    sound_step_ = std::min(sound_step_, verdict.sound_step);
  }

  void finish(TrialRow row) override {
    if (samples_ == 0) return;
    row.set("step_unstable", unstable_ / static_cast<double>(samples_));
    row.set("step_coarse", coarse_ / static_cast<double>(samples_));
    if (sound_step_ < infinity) row.set("step_advised", sound_step_);
  }

  void archive(Archive& io) override {
    if (io.version >= 2) io(samples_, unstable_, coarse_, sound_step_);
  }

 private:
  const System& system_;
  bool is_heun_;
  Sampling sampling_;
  std::vector<double> values_;
  std::size_t samples_ = 0;
  double unstable_ = 0;
  double coarse_ = 0;
  double sound_step_ = infinity;
};

class Stability : public Measure {
 public:
  Stability(const System& system, bool is_heun) : system_(system), is_heun_(is_heun) {}

  void declare(Schema& schema) const override {
    schema.fields.push_back({"step_unstable", "share of the sampled states at which the step is unstable"});
    schema.fields.push_back({"step_coarse", "share of the sampled states at which the step is too coarse for a mode"});
    schema.fields.push_back({"step_advised", "step that would resolve the fastest mode", system_.type->time_unit});
  }

  std::unique_ptr<Observer> observe(std::size_t trial, Sink* /*sink*/) const override {
    if (trial >= watched_trials) return nullptr;
    // Each trial has its own interval, so that together they lock onto no period. Eigenvalues cost the cube of the
    // size.
    const Clock& clock = system_.clock;
    const auto n = static_cast<Step>(system_.initial.size());
    const Step even = std::max((clock.end - clock.transient) / most_samples, 16 * n * n);
    const Step interval = std::min(even - even * static_cast<Step>(trial) / 13 - 1, clock.end - clock.transient);
    return std::make_unique<StabilityObserver>(system_, is_heun_, Sampling::after_transient(clock, interval));
  }

  void warn(Warnings& warnings) const override {
    if (const StepVerdict verdict = at_start(); verdict.is_unstable)
      warnings.push_back({"time.dt", unstable_message(verdict.sound_step)});
  }

  void review(const TrialTable& trials, const Summary& /*summary*/, Warnings& warnings) const override {
    const bool is_unstable = mean_of(trials.find("step_unstable")->values).value >= 0.1;
    const bool is_coarse = mean_of(trials.find("step_coarse")->values).value >= 0.5;
    if ((!is_unstable && !is_coarse) || at_start().is_unstable) return;
    double step = infinity;
    for (const double advised : trials.find("step_advised")->values) step = std::fmin(step, advised);
    if (is_unstable) {
      warnings.push_back({"time.dt", unstable_message(step)});
    } else if (step < infinity) {
      warnings.push_back({"time.dt", fmt::format("is longer than the time in which the fastest mode of the Jacobian "
                                                 "decays, so that mode is far off; take {:.2g} or less",
                                                 step)});
    } else {
      warnings.push_back(
          {"time.dt",
           fmt::format(
               "is unstable: an oscillation that does not grow in truth grows with each step; take a shorter one{}",
               is_heun_ ? "" : ", or method: heun")});
    }
  }

 private:
  [[nodiscard]] StepVerdict at_start() const {
    std::vector<double> state;
    for (const Value& value : system_.initial)
      state.push_back(std::isnan(value.upper) ? value.number : (value.number + value.upper) / 2);
    return judge_step(system_, is_heun_, state, 0);
  }

  const System& system_;
  bool is_heun_;
};

}  // namespace

std::unique_ptr<Measure> make_stability_check(const System& system, const Method& method) {
  return std::make_unique<Stability>(system, method.is_heun);
}

}  // namespace stochres

// The state of some trials, and their step. It knows no measure.
#pragma once

#include <optional>
#include <vector>

#include "model/units/model.hpp"
#include "simulate/drive.hpp"
#include "simulate/neighbours.hpp"
#include "simulate/noise_streams.hpp"

namespace stochres {

/// It is hit when side x > level: it waits for a rise above the threshold, or for a fall below the re-arming level.
template <class Real>
struct Crossing {
  Real side = 1;
  Real level = static_cast<Real>(infinity);

  static Crossing rising(const EventRule& rule) { return {1, static_cast<Real>(rule.threshold)}; }
  static Crossing falling(const EventRule& rule) { return {-1, static_cast<Real>(-rule.rearm)}; }

  /// A start above the threshold is no event. Where both ways count, the nearer level gives the side.
  static Crossing starting_at(double x, const EventRule& rule) {
    return rule.compared(x) <= (rule.both_ways ? (rule.threshold + rule.rearm) / 2 : rule.threshold) ? rising(rule)
                                                                                                     : falling(rule);
  }

  /// After a hit by x. Returns whether that was an event.
  bool turn(const EventRule& rule, double x) {
    const bool rose = side > 0;
    const bool has_jumped = rule.has_jumped(x, side * level);
    *this = rose ? falling(rule) : rising(rule);
    return (rose || rule.both_ways) && !has_jumped;
  }
};

template <class Real>
class Integrator {
 public:
  /// At step 0. The trials must outlive it.
  Integrator(std::span<const Trial> trials, const BatchSignature& signature, const Method& method);
  Integrator(const Integrator&) = delete;
  Integrator& operator=(const Integrator&) = delete;

  /// Goes from this step to the next. Returns the units that had an event, in order.
  std::span<const Layout::Place> advance(Step step) {
    const std::size_t in_block = static_cast<std::size_t>(step) % block_steps;
    if (in_block == 0) noise_.refill();
    args_.noise = noise_.at(in_block);
    drive_.apply(args_, step, false);
    std::size_t hits = run_kernel(method_.is_heun ? steppers_.predict : steppers_.euler, args_.state);
    if (method_.is_heun) {
      drive_.apply(args_, step, true);
      hits = run_kernel(steppers_.correct, args_.guess);
    }
    events_.clear();
    if (hits > 0) collect_events(hits);
    return events_;
  }

  /// Of the first variable over the units.
  [[nodiscard]] Real mean(std::size_t slot) const { return means_[slot * layout_.width]; }
  [[nodiscard]] Real value(std::size_t slot, std::size_t variable, std::size_t unit) const {
    return state_[variable * layout_.stride + layout_.cell(slot, unit)];
  }
  void copy_variable(std::size_t slot, std::size_t variable, std::span<double> to) const;
  [[nodiscard]] bool is_finite(std::size_t slot) const;

  /// At a multiple of block_steps. The bytes do not depend on the trial's place or on the instruction set.
  void archive(Archive& io, std::size_t slot);

 private:
  std::size_t run_kernel(std::size_t (*stepper)(const StepArgs<Real>&), const Real* from) {
    if (neighbours_) neighbours_->gather(from, neighbourhood_.data());
    const std::size_t hits = stepper(args_);
    if (layout_.width > 1) fold_(means_.data(), layout_.columns, layout_.width);
    return hits;
  }

  /// Each has `count` constants.
  void set_columns(std::size_t count);
  void set_start(std::size_t slot);
  void collect_events(std::size_t hits);

  std::span<const Trial> trials_;
  Method method_;
  Steppers<Real> steppers_;
  Fold<Real> fold_;
  Layout layout_;
  std::size_t variables_;
  NoiseStreams noise_;
  Drive<Real> drive_;
  std::optional<Neighbours<Real>> neighbours_;
  // StepArgs says what these hold.
  Aligned<Real> constants_, gain_, full_, refractory_, means_;
  Aligned<Real> state_, guess_, neighbourhood_, side_, level_, wait_, before_;
  std::vector<Hit> hits_;
  std::vector<Layout::Place> events_;
  StepArgs<Real> args_{};
};

}  // namespace stochres

// The state of an EventRule, for a unit or for the mean of a trial.
#pragma once

#include "model/model.hpp"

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
    return x <= (rule.both_ways ? (rule.threshold + rule.rearm) / 2 : rule.threshold) ? rising(rule) : falling(rule);
  }

  /// After a hit. Returns whether that was an event.
  bool turn(const EventRule& rule) {
    const bool rose = side > 0;
    *this = rose ? falling(rule) : rising(rule);
    return rose || rule.both_ways;
  }
};

}  // namespace stochres

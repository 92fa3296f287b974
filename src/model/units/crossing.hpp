// Where a variable stands between its events.
#pragma once

#include "model/units/model.hpp"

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

  /// Takes the value x of a step. Returns whether that step has an event.
  bool follow(const EventRule& rule, double x) { return side * rule.compared(x) > level && turn(rule, x); }

  /// After a hit by x. Returns whether that was an event.
  bool turn(const EventRule& rule, double x) {
    const bool rose = side > 0;
    const bool has_jumped = rule.has_jumped(x, side * level);
    *this = rose ? falling(rule) : rising(rule);
    return (rose || rule.both_ways) && !has_jumped;
  }
};

}  // namespace stochres

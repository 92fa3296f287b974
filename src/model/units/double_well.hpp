// Collins, Chow, Capela and Imhoff (1996): a bistable system whose barrier the stimulus modulates.
#pragma once

#include <cmath>

#include "model/units/model.hpp"

namespace stochres {

struct DoubleWell : Equations<1, 0> {
  template <class T>
  struct Constants {
    T a, noise;
  };

  template <class T>
  static Rates<T> rates(const Constants<T>& c, const State<T>& state, const Inputs<T>& in) {
    const auto& [x] = state;
    return {{(c.a - in.S - x * x) * x + in.K}, {c.noise}};
  }

  static ModelType type() {
    return ModelType::of(
        {"double-well",
         "Overdamped particle in a double well; starts at -sqrt(A). An event is a change of side, either way",
         "x' = (A - S) x - x^3 + K + sqrt(2 D) xi",
         {Option::number("D", 0, "noise intensity", non_negative),
          Option::number("A", 1, "the wells lie at plus and minus its root", positive),
          Option::number("hysteresis", 0.5,
                         "how far past 0 a change of side counts; with 0 the count grows as dt shrinks",
                         non_negative)}},
        {}, {{"x", "position"}});
  }

  static Model make(const Options& o, double /*dt*/) {
    return {.constants = flatten(Constants<double>{o("A"), std::sqrt(2 * o("D"))}),
            .noisy = {o("D") > 0},
            .start = {-std::sqrt(o("A"))},
            .event = {.threshold = o("hysteresis"), .rearm = -o("hysteresis"), .both_ways = true}};
  }
};

}  // namespace stochres

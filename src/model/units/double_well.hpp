// Collins, Chow, Capela and Imhoff (1996): a bistable system whose barrier the stimulus modulates.
#pragma once

#include <cmath>

#include "model/units/model.hpp"

namespace stochres {

/// The stimulus of the variant is a force, which rocks the wells.
template <bool is_additive>
struct DoubleWell : Equations<1, 0> {
  template <class T>
  struct Constants {
    T a, noise;
  };

  template <class T>
  static Rates<T> rates(const Constants<T>& c, const State<T>& state, const Inputs<T>& in) {
    const auto& [x] = state;
    if constexpr (is_additive) {
      return {{(c.a - x * x) * x + (in.S + in.K)}, {c.noise}};
    } else {
      return {{(c.a - in.S - x * x) * x + in.K}, {c.noise}};
    }
  }

  static bool serves(const Options& o) requires is_additive { return o.word("drive") == "additive"; }

  static ModelType type() {
    return ModelType::of(
        {"double-well",
         "Overdamped particle in a double well; starts at -sqrt(A). An event is a change of side, either way",
         "x' = (A - S) x - x^3 + K + sqrt(2 D) xi    with drive: barrier\n"
         "x' = A x - x^3 + S + K + sqrt(2 D) xi      with drive: additive",
         {Option::number("D", 0, "noise intensity", non_negative),
          Option::number("A", 1, "the wells lie at plus and minus its root", positive),
          Option::number("hysteresis", 0.5,
                         "a hop counts once x passes +- this level; with 0 the count grows as dt shrinks",
                         non_negative),
          Option::choice("drive", {"barrier", "additive"},
                         "S lowers the barrier, or is a force, as in classical stochastic resonance")}},
        {}, {{"x", "position"}});
  }

  static Model make(const Options& o, double /*dt*/) {
    return {.constants = flatten(Constants<double>{o("A"), std::sqrt(2 * o("D"))}),
            .noisy = {o("D") > 0},
            .start = {-std::sqrt(o("A"))},
            .event = {.threshold = o("hysteresis"), .rearm = -o("hysteresis"), .both_ways = true},
            .drives_barrier = !is_additive};
  }
};

}  // namespace stochres

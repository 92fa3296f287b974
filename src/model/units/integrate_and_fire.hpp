// The leaky integrate-and-fire neuron of Collins, Chow, Capela and Imhoff (1996).
#pragma once

#include <cmath>

#include "model/units/model.hpp"

namespace stochres {

template <bool bridge>
struct IntegrateAndFire : Equations<1, 0> {
  static constexpr bool resets = true;
  static constexpr bool bridges = bridge;
  static constexpr std::array held{true};

  template <class T>
  struct Constants {
    T a, drive, noise, reset;
  };

  template <class T>
  static Rates<T> rates(const Constants<T>& c, const State<T>& x, const Inputs<T>& in) {
    return {{c.drive + in.S + in.K - c.a * x[0]}, {c.noise}};
  }

  template <class T>
  static void reset(const Constants<T>& c, State<T>& x) {
    x[0] = c.reset;
  }

  static ModelType type() {
    return ModelType::of(
        {"integrate-and-fire",
         "Leaky integrate-and-fire neuron; starts at its reset",
         "v' = -a v + a - delta + S + K + sqrt(2 D) xi; at v > 1 it fires, is reset, and is held there",
         {Option::number("D", 0, "noise intensity", non_negative), Option::number("a", 0.5, "leak rate", non_negative),
          Option::number("delta", 0.01, "by how much the drive falls short of the threshold"),
          Option::number("reset", 0, "v after an event"),
          Option::number("refractory", 0, "time for which v is held, rounded to whole steps", non_negative),
          Option::choice("crossing", {"bridge", "step"},
                         "bridge also counts the crossings between two steps; step misses them")}},
        {}, {{"v", "membrane potential"}});
  }

  static bool serves(const Options& o) requires bridge { return o.word("crossing") == "bridge"; }

  static Model make(const Options& o, double /*dt*/) {
    if (o("reset") >= 1) o.refuse("reset", "must lie below the threshold, 1");
    return {.constants = flatten(Constants<double>{o("a"), o("a") - o("delta"), std::sqrt(2 * o("D")), o("reset")}),
            .noisy = std::vector<bool>(bridge ? 2 : 1, o("D") > 0),
            .start = {o("reset")},
            .event = {.threshold = 1, .refractory = o("refractory")},
            .cost = bridge ? 2 : 1.3};
  }
};

}  // namespace stochres

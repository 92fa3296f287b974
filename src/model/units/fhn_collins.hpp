// The FitzHugh-Nagumo neuron as Collins, Chow, Capela and Imhoff (1996) write it.
#pragma once

#include <cmath>
#include <numbers>

#include "model/units/model.hpp"

namespace stochres {

struct FhnCollins : Equations<2, 0> {
  template <class T>
  struct Constants {
    T inverse_c, drive, noise;
  };

  template <class T>
  static Rates<T> rates(const Constants<T>& c, const State<T>& x, const Inputs<T>& in) {
    const auto& [v, w] = x;
    const T dv = v * (0.25 - v * v) + (c.drive + in.S - w + in.K);
    return {{dv * c.inverse_c, v - w}, {c.noise}};
  }

  static ModelType type() {
    return ModelType::of({"fhn-collins",
                          "FitzHugh-Nagumo neuron of Collins et al.; starts at rest",
                          "C v' = -v (v^2 - 1/4) - w + A_T - B + S + K + sqrt(2 D) xi, with A_T = -5 / (12 sqrt(3))\n"
                          "  w' = v - w",
                          {Option::number("D", 0, "noise intensity", non_negative),
                           Option::number("C", 0.005, "time scale of v", positive),
                           Option::number("B", 0.07, "distance of the drive from the firing threshold A_T")}},
                         crossing_options(0.25, -0.25), {{"v", "membrane potential"}, {"w", "recovery variable"}});
  }

  static Model make(const Options& o, double /*dt*/) {
    const Constants<double> c{1 / o("C"), -5 / (12 * std::numbers::sqrt3) - o("B"), std::sqrt(2 * o("D")) / o("C")};
    const double v = lowest_rest([&](double x) { return rates(c, {x, x}, {}).drift[0]; }, -1, 0.1);
    return {.constants = flatten(c),
            .noisy = {o("D") > 0},
            .start = {v, v},
            .event = EventRule::from(o),
            .coupling_rate = c.inverse_c};
  }
};

}  // namespace stochres

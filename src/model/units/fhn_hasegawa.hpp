// Hasegawa, "Stochastic bifurcation in FitzHugh-Nagumo ensembles subjected to additive and/or multiplicative noises".
#pragma once

#include "model/units/functions.hpp"
#include "model/units/model.hpp"

namespace stochres {

/// The linear variant has s = 1, which needs no power and is smooth at 0.
template <bool linear>
struct FhnHasegawa : Equations<2, 0, 0> {
  static constexpr bool multiplicative = true;
  static constexpr Calculus calculus = Calculus::stratonovich;
  static constexpr std::size_t interleaved = linear ? 1 : 2;

  template <class T>
  struct Constants {
    T a3, a2, a1, b, c, d, e, alpha, beta, s;
  };

  template <class T>
  static Rates<T> rates(const Constants<T>& k, const State<T>& state, const Inputs<T>& in) {
    const auto& [x, y] = state;
    const T dx = ((k.a3 * x + k.a2) * x + k.a1) * x + (in.S - k.c * y + in.K);
    return {{dx, k.b * x + k.e - k.d * y}, {k.alpha * power(x, k.s), k.beta}};
  }

  /// G G' as one power, which is finite at 0.
  template <class T>
  static State<T> correction(const Constants<T>& k, const State<T>& state, const Inputs<T>& /*in*/) {
    return {0.5 * k.alpha * k.alpha * k.s * power(state[0], T(2.0 * k.s - 1.0)), -0.0};
  }

  template <class T>
  static T power(T x, [[maybe_unused]] T exponent) {
    if constexpr (linear) {
      return x;
    } else {
      return odd_power(x, exponent);
    }
  }

  static ModelType type() {
    return ModelType::of(
        {"fhn-hasegawa",
         "FitzHugh-Nagumo neuron with additive and multiplicative noise (Stratonovich); starts at 0",
         "x' = a3 x^3 + a2 x^2 + a1 x - c y + S + K + alpha G(x) o xi_1 + beta xi_2, with G = x |x|^(s - 1)\n"
         "y' = b x - d y + e",
         {Option::number("alpha", 0, "strength of the multiplicative noise", non_negative),
          Option::number("beta", 0, "strength of the additive noise", non_negative),
          Option::number("s", 1, "exponent of G", non_negative), Option::number("a3", -0.5, "cubic coefficient"),
          Option::number("a2", 0.55, "quadratic coefficient"), Option::number("a1", -0.05, "linear coefficient"),
          Option::number("b", 0.015, "drive of y by x"), Option::number("c", 1, "drive of x by y"),
          Option::number("d", 0.003, "damping of y"), Option::number("e", 0, "steady drive of y")}},
        crossing_options(0.5, 0.1), {{"x", "membrane potential"}, {"y", "recovery variable"}});
  }

  static bool serves(const Options& o) requires linear { return o("s") == 1; }

  static Model make(const Options& o, double /*dt*/) {
    return {.constants = flatten(Constants<double>{o("a3"), o("a2"), o("a1"), o("b"), o("c"), o("d"), o("e"),
                                                   o("alpha"), o("beta"), o("s")}),
            .noisy = {o("alpha") > 0, o("beta") > 0},
            .start = {0, 0},
            .event = EventRule::from(o),
            .cost = linear ? 1.4 : 5};
  }
};

}  // namespace stochres

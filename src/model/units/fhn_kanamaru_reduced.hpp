// Kanamaru, Horita and Okabe, Eqs. 29-34: one unit that stands for the mean of a globally coupled array.
#pragma once

#include "model/units/fhn_kanamaru.hpp"

namespace stochres {

/// In approximation 1 the spread q is a constant. In approximation 2 it follows the state.
template <bool follows_state>
struct FhnKanamaruReduced : Equations<2, 0> {
  template <class T>
  struct Constants {
    T inverse_tau, beta, gamma, noise, spread, w_less_1;
  };

  template <class T>
  static Rates<T> rates(const Constants<T>& c, const State<T>& x, const Inputs<T>& in) {
    const T& u = x[0];
    const T q = follows_state ? c.spread / (c.w_less_1 + u * u) : c.spread;
    return FhnKanamaru::rates<T>({c.inverse_tau, c.beta, c.gamma, c.noise}, x, {in.S - u * q, in.K, in.t});
  }

  static ModelType type() {
    ModelType type = FhnKanamaru::type();
    type.name = "fhn-kanamaru-reduced";
    type.summary = "One unit in place of the mean of Kanamaru's array; starts at the rest of a single unit";
    type.definition =
        "tau u' = u - u^3/3 - u q - v + S + K + sqrt(D / N) xi\n"
        "    v' = u - beta v + gamma\n"
        "spread: a number   q is that number (approximation 1)\n"
        "spread: large-w    q = (1 - 1/N) D / (2 tau w) (approximation 1)\n"
        "spread: state      q = (1 - 1/N) D / (2 tau (w - 1 + u^2)), for w > 1 (approximation 2)";
    type.options.insert(type.options.begin() + 1,
                        {Option::integer("N", undefined, "number of units in the array", {1}).required(),
                         Option::number("w", undefined, "coupling strength in the array", non_negative).required(),
                         Option::number("spread", undefined, "q, or how to estimate it", non_negative)
                             .or_word("large-w")
                             .or_word("state")
                             .required()});
    return type;
  }

  static bool serves(const Options& o) requires follows_state { return o.word("spread") == "state"; }

  static Model make(const Options& o, double dt) {
    double spread = (1 - 1 / o("N")) * o("D") / (2 * o("tau"));
    if (follows_state) {
      if (o("w") <= 1) o.refuse("w", "must be above 1 for spread: state, or q has a pole");
    } else if (o.word("spread") == "large-w") {
      if (o("w") == 0) o.refuse("w", "must be above 0 for spread: large-w");
      spread /= o("w");
    } else {
      spread = o("spread");
    }
    Model model = FhnKanamaru::make(o, dt);
    model.constants = flatten(Constants<double>{1 / o("tau"), o("beta"), o("gamma"),
                                                std::sqrt(o("D") / o("N")) / o("tau"), spread, o("w") - 1});
    return model;
  }
};

}  // namespace stochres

// Kanamaru, Horita and Okabe, Phys. Rev. E 64, 031908 (2001), Eqs. 1-3.
#pragma once

#include <cmath>

#include "model/units/model.hpp"

namespace stochres {

struct FhnKanamaru : Equations<2, 0> {
  template <class T>
  struct Constants {
    T inverse_tau, beta, gamma, noise;
  };

  template <class T>
  static Rates<T> rates(const Constants<T>& c, const State<T>& x, const Inputs<T>& in) {
    const auto& [u, v] = x;
    const T du = u * (1.0 - u * u * (1.0 / 3)) + (in.S - v + in.K);
    return {{du * c.inverse_tau, u + c.gamma - c.beta * v}, {c.noise}};
  }

  static ModelType type() {
    return ModelType::of({"fhn-kanamaru",
                          "FitzHugh-Nagumo neuron of Kanamaru, Horita and Okabe; starts at rest",
                          "tau u' = u - u^3/3 - v + S + K + sqrt(D) xi\n"
                          "    v' = u - beta v + gamma",
                          {Option::number("D", 0, "noise intensity", non_negative),
                           Option::number("tau", 0.1, "time scale of u", positive),
                           Option::number("beta", 0.8, "damping of v", non_negative),
                           Option::number("gamma", 0.7, "offset of v's nullcline")}},
                         crossing_options(1, 0), {{"u", "membrane potential"}, {"v", "recovery variable"}});
  }

  static Model make(const Options& o, double /*dt*/) {
    const double tau = o("tau");
    const double beta = o("beta");
    const double gamma = o("gamma");
    const auto nullcline = [](double u) { return u - u * u * u / 3; };
    const double u = lowest_rest([&](double x) { return beta * nullcline(x) - x - gamma; }, -3, 0.1);
    return {.constants = flatten(Constants<double>{1 / tau, beta, gamma, std::sqrt(o("D")) / tau}),
            .noisy = {o("D") > 0},
            .start = {u, nullcline(u)},
            .event = EventRule::from(o),
            .coupling_rate = 1 / tau};
  }
};

}  // namespace stochres

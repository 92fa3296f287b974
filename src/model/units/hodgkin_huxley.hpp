// The Hodgkin-Huxley neuron, with the channel noise of Fox and Lu as Gong, Wang, Hou and Xin (2005) use it.
#pragma once

#include <numbers>

#include "model/units/functions.hpp"
#include "model/units/model.hpp"

namespace stochres {

/// Opening and closing rates of a gate, per ms.
template <class T>
struct Gate {
  T alpha, beta;

  [[nodiscard]] T drift(T z) const { return alpha - (alpha + beta) * z; }
  /// `scale` is 2 / (number of channels).
  [[nodiscard]] T noise(T scale) const { return noise_root(T(scale * alpha * beta), alpha + beta); }
};

/// Below -500 mV every gate is at its end, and single precision would overflow.
template <class T>
T above_rest(T potential) {
  return max(potential, T(-500.0)) + 65.0;
}

/// Two exponentials give all six rates.
template <class T>
std::array<T, 2> gate_exponentials(T potential) {
  const T v = above_rest(potential);
  return {exp(v * (-1.0 / 80)), exp(v * (-1.0 / 18))};
}

/// The gates m, h and n.
///
/// Three rates grow exponentially as V falls, and soon outrun any explicit step. They stop at `fastest`, 1 / dt, at
/// which a gate reaches its end within one step.
template <class T>
std::array<Gate<T>, 3> gates(T potential, const std::array<T, 2>& exponentials, T fastest) {
  constexpr double e = std::numbers::e;
  constexpr double e_to_2_5 = 12.182493960703473;
  const T v = above_rest(potential);
  const auto& [over_80, over_18] = exponentials;
  const T over_40 = over_80 * over_80;
  const T over_20 = over_40 * over_40;
  const T over_10 = over_20 * over_20;
  return {{{linoid(v * 0.1 - 2.5, over_10 * e_to_2_5), min(T(4.0 * over_18), fastest)},
           {min(T(0.07 * over_20), fastest), 1.0 / (1.0 + over_10 * (e * e * e))},
           {0.1 * linoid(v * 0.1 - 1.0, over_10 * e), min(T(0.125 * over_80), fastest)}}};
}

template <bool channel_noise>
struct HodgkinHuxley : std::conditional_t<channel_noise, Equations<4, 0, 1, 2, 3>, Equations<4, 0>> {
  static constexpr std::size_t interleaved = 2;
  static constexpr std::size_t early_terms = 2;

  template <class T>
  struct Constants {
    T inverse_c, g_na, g_k, g_l, v_na, v_k, v_l, current, noise, sodium_scale, potassium_scale, fastest;
  };

  template <class T>
  static std::array<T, 2> early(const Constants<T>& /*c*/, const std::array<T, 4>& x) {
    return gate_exponentials(x[0]);
  }

  template <class T>
  static auto rates(const Constants<T>& c, const std::array<T, 4>& x, const Inputs<T>& in) {
    return rates(c, x, in, early(c, x));
  }

  template <class T>
  static auto rates(const Constants<T>& c, const std::array<T, 4>& x, const Inputs<T>& in,
                    const std::array<T, 2>& exponentials) {
    const auto& [v, m, h, n] = x;
    const auto [gate_m, gate_h, gate_n] = gates(v, exponentials, c.fastest);
    const T n2 = n * n;
    const T current = c.current + in.S + in.K - c.g_l * (v - c.v_l) - c.g_na * h * (m * m * m) * (v - c.v_na) -
                      c.g_k * (n2 * n2) * (v - c.v_k);
    const std::array<T, 4> drift{current * c.inverse_c, gate_m.drift(m), gate_h.drift(h), gate_n.drift(n)};
    using Rates = typename HodgkinHuxley::template Rates<T>;
    if constexpr (channel_noise) {
      return Rates{
          drift,
          {c.noise, gate_m.noise(c.sodium_scale), gate_h.noise(c.sodium_scale), gate_n.noise(c.potassium_scale)}};
    } else {
      return Rates{drift, {c.noise}};
    }
  }

  /// One reflection at 0 and 1. A gate that needs more has an unstable step, and is left to diverge.
  template <class T>
  static void confine(const Constants<T>& /*c*/, std::array<T, 4>& x) {
    const auto reflected = [](T z) { return min(abs(z), 2.0 - abs(z)); };
    x = {x[0], reflected(x[1]), reflected(x[2]), reflected(x[3])};
  }

  static ModelType type() {
    const auto conductance = [](const char* name, double value, const char* help) {
      return Option::number(name, value, help, non_negative).in("mS/cm^2");
    };
    return ModelType::of(
        {"hodgkin-huxley",
         "Hodgkin-Huxley neuron with current noise and channel noise (Ito); starts at its rest without current",
         "C V' = -g_Na m^3 h (V - V_Na) - g_K n^4 (V - V_K) - g_L (V - V_L) + I + S + K + sqrt(2 D) xi\n"
         "  z' = alpha_z (1 - z) - beta_z z + sqrt(D_z) xi_z  for z = m, h, n, reflected at 0 and 1\n"
         " D_z = 2 alpha_z beta_z / ((alpha_z + beta_z) n_z), with n_z = 60 area for m and h, and 18 area for n",
         {Option::number("area", undefined, "membrane area; without it there is no channel noise", positive).in("um^2"),
          Option::number("D", 0, "intensity of the current noise", non_negative).in("ms (uA/cm^2)^2"),
          Option::number("I", 0, "steady current").in("uA/cm^2"),
          Option::number("C", 1, "capacitance", positive).in("uF/cm^2"), conductance("g_Na", 120, "sodium conductance"),
          conductance("g_K", 36, "potassium conductance"), conductance("g_L", 0.3, "leak conductance"),
          Option::number("V_Na", 50, "sodium reversal potential").in("mV"),
          Option::number("V_K", -77, "potassium reversal potential").in("mV"),
          Option::number("V_L", -54.4, "leak reversal potential").in("mV")}},
        crossing_options(0, -30, "mV"),
        {{"V", "membrane potential", "mV"},
         {"m", "sodium activation"},
         {"h", "sodium inactivation"},
         {"n", "potassium activation"}},
        "ms", "uA/cm^2");
  }

  static bool serves(const Options& o) requires channel_noise { return o.has("area"); }

  static Model make(const Options& o, double dt) {
    const double area = channel_noise ? o("area") : infinity;
    const Constants<double> c{1 / o("C"),      o("g_Na"),       o("g_K"),
                              o("g_L"),        o("V_Na"),       o("V_K"),
                              o("V_L"),        o("I"),          std::sqrt(2 * o("D")) / o("C"),
                              2 / (60 * area), 2 / (18 * area), 1 / dt};
    const auto settled = [](double v) {
      const auto [m, h, n] = gates(v, gate_exponentials(v), infinity);
      const auto level = [](const Gate<double>& gate) { return gate.alpha / (gate.alpha + gate.beta); };
      return std::array{v, level(m), level(h), level(n)};
    };
    const auto drift = [&](double v) { return rates(c, settled(v), {-c.current, 0, 0}).drift[0]; };
    const std::array rest = settled(lowest_rest(drift, std::min({c.v_na, c.v_k, c.v_l}), 1));
    std::vector<bool> noisy(HodgkinHuxley::sources, true);
    noisy[0] = o("D") > 0;
    return {.constants = flatten(c),
            .noisy = noisy,
            .start = {rest.begin(), rest.end()},
            .event = EventRule::from(o),
            .coupling_rate = c.inverse_c,
            .cost = channel_noise ? 9 : 5};
  }
};

}  // namespace stochres

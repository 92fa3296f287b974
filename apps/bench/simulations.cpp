// The simulations that are timed, each beside what it is to be compared with.
#include <fmt/format.h>

#include <string>

#include "in_turn.hpp"

namespace stochres {
namespace {

/// Euler beside the draws that it needs, Heun beside Euler, and each of a custom copy beside the built-in model.
void add_methods(const std::string& name, const std::string& deck, double sources, const std::string& custom) {
  const auto add = [&](const std::string& variant, const std::string& key, const Yardstick& yardstick) {
    add_in_turn(name + "/" + variant, deck + key, yardstick);
    add_in_turn(name + "/custom/" + variant, custom + key, beside_deck("built_in", deck + key));
  };
  add("double", "", beside_draws(sources));
  add("single", "precision: single", beside_draws(sources));
  add("heun", "method: heun", beside_deck("euler", deck));
}

std::string array_of(int units, const std::string& measures = "[rate]") {
  return "network: {type: global, w: 2, N: " + std::to_string(units) + "}\n" +
         "stimulus: {type: pulses, amplitude: 0.1, period: 2, width: 0.3}\n" +
         "time: {dt: 0.002, duration: " + (units > 1000 ? "20" : "200") + "}\nmeasures: " + measures + "\n";
}

std::string array_deck(int units, const std::string& measures = "[rate]") {
  return "model: {type: fhn-kanamaru, D: " + std::to_string(0.001 * std::min(units + 1, 100)) + "}\n" +
         array_of(units, measures);
}

const char* const small_world = R"(
network: {type: small-world, N: 60, w: 0.1, p: 0.125}
stimulus: {type: sine, amplitude: 1, omega: 0.3}
time: {dt: 0.001, duration: 20}
measures: [rate]
)";

// The same two models, as a user would copy them from their papers.
const char* const custom_fitzhugh_nagumo = R"(
model:
  type: custom
  parameters: {tau: 0.1, beta: 0.8, gamma: 0.7, D: 0.1}
  variables:
    u: {drift: (u - u^3/3 - v + S + K)/tau, noise: sqrt(D)/tau, initial: -1.1994}
    v: {drift: u - beta*v + gamma, initial: -0.6243}
  event: {threshold: 1, rearm: 0}
)";

const char* const custom_hodgkin_huxley = R"(
model:
  type: custom
  parameters: {area: 6, I: 0, C: 1, g_Na: 120, g_K: 36, g_L: 0.3, V_Na: 50, V_K: -77, V_L: -54.4}
  let:
    a_m: linoid((V + 40)/10)
    b_m: 4*exp(-(V + 65)/18)
    a_h: 0.07*exp(-(V + 65)/20)
    b_h: 1/(1 + exp(-(V + 35)/10))
    a_n: 0.1*linoid((V + 55)/10)
    b_n: 0.125*exp(-(V + 65)/80)
  variables:
    V: {drift: (I + S + K - g_Na*m^3*h*(V - V_Na) - g_K*n^4*(V - V_K) - g_L*(V - V_L))/C, initial: -65}
    m: {drift: a_m*(1 - m) - b_m*m, noise: sqrt(2*a_m*b_m/((a_m + b_m)*60*area)), initial: 0.0529}
    h: {drift: a_h*(1 - h) - b_h*h, noise: sqrt(2*a_h*b_h/((a_h + b_h)*60*area)), initial: 0.5961}
    n: {drift: a_n*(1 - n) - b_n*n, noise: sqrt(2*a_n*b_n/((a_n + b_n)*18*area)), initial: 0.3177}
  event: {threshold: 0, rearm: -30}
)";

/// Single units under an aperiodic signal, with the lengths of Collins et al. in steps.
void add_aperiodic(const std::string& name, const std::string& model, double dt, double window, double variance,
                   double sources = 1) {
  const std::string deck = fmt::format(R"(
model: {{type: {}}}
stimulus: {{type: aperiodic, correlation_time: {}, window: {}, variance: {}}}
time: {{dt: {}, duration: {}}}
)",
                                       model, 1.5 * window, window, variance, dt, 30000 * dt);
  const std::string plain = deck + "measures: [rate]";
  add_in_turn(name + "/rate", plain, beside_draws(sources));
  add_in_turn(name + "/power_norm", deck + fmt::format("measures: {{power_norm: {{window: {}}}}}", window),
              beside_deck("rate", plain));
}

void add_measures(int units) {
  for (const std::string measure :
       {"spread: {}", "pulse_correlation: {delay: best}", "regularity: {}", "intervals: {max: 20}", "spectrum: {}",
        "power_norm: {window: 4}", "moments: {}", "spread_distribution: {max: 1}", "response: {}", "average: {}",
        "autocorrelation: {}", "distribution: {from: -2, to: 2}", "information: {}"}) {
    add_in_turn(fmt::format("measure/N={}/{}", units, measure.substr(0, measure.find(':'))),
                array_deck(units, "{" + measure + "}"), beside_deck("rate", array_deck(units)));
  }
  for (const auto& [name, measure] : {std::pair{"expression", "average: {a: sqrt(mean(cos(u))^2 + mean(sin(u))^2)}"},
                                      {"spectrum_of_u", "spectrum: {of: u}"},
                                      {"response_of_each", "response: {units: each}"},
                                      {"autocorrelation_of_each", "autocorrelation: {units: each}"}}) {
    add_in_turn(fmt::format("measure/N={}/{}", units, name), array_deck(units, fmt::format("{{{}}}", measure)),
                beside_deck("rate", array_deck(units)));
  }
}

void add_stimuli(int units) {
  const auto deck = [&](const std::string& stimulus) {
    return fmt::format(
        "model: {{type: fhn-kanamaru, D: 0.01}}\nnetwork: {{N: {}, w: 2}}\nstimulus: {{{}}}\n"
        "time: {{dt: 0.002, duration: 200}}\nmeasures: [rate]",
        units, stimulus);
  };
  const std::string sine = "type: sine, amplitude: 0.1, omega: 3";
  const Yardstick plain = beside_deck("sine", deck(sine));
  add_in_turn(fmt::format("stimulus/N={}/sum", units),
              deck(fmt::format("terms: {{a: {{{}}}, b: {{type: sine, amplitude: 0.1, omega: 20}}}}", sine)), plain);
  if (units > 1) add_in_turn(fmt::format("stimulus/N={}/units", units), deck(sine + ", units: [0]"), plain);
}

/// A sweep over 16 values of a key of the model, beside its single point.
void add_sweep(const std::string& name, const std::string& deck, const std::string& key, const std::string& range) {
  const std::size_t value = deck.find(key + ": ") + key.size() + 2;
  const std::string swept =
      std::string(deck).replace(value, deck.find('}', value) - value, "{" + range + ", points: 16, scale: log}");
  for (const std::string variant : {"precision: double", "precision: single", "method: heun"}) {
    add_in_turn(name + "/sweep/" + variant.substr(variant.find(' ') + 1), swept + variant,
                beside_deck("point", deck + variant));
  }
}

[[maybe_unused]] const bool simulations_added = [] {
  add_methods("array", array_deck(100), 1, custom_fitzhugh_nagumo + array_of(100));
  const std::string neurons = std::string("model: {type: hodgkin-huxley, area: 6}") + small_world;
  add_methods("small_world", neurons, 3, std::string(custom_hodgkin_huxley) + small_world);
  add_sweep("array", array_deck(100), "D", "from: 0.01, to: 0.3");
  add_sweep("small_world", neurons, "area", "from: 1, to: 32");
  for (const int units : {1, 10, 10000}) {
    add_in_turn(fmt::format("array/N={}", units), array_deck(units), beside_deck("N=100", array_deck(100)));
  }
  for (const int units : {1, 10, 100}) {
    add_measures(units);
    add_stimuli(units);
  }
  add_aperiodic("double_well", "double-well, D: 0.1", 0.01, 100, 2.14e-3);
  add_aperiodic("integrate_and_fire", "integrate-and-fire, D: 5e-5", 0.1, 100, 1.93e-6, 2);
  add_aperiodic("fhn_collins", "fhn-collins, D: 2e-6", 0.001, 10, 1.5e-5);
  add_aperiodic("hodgkin_huxley", "hodgkin-huxley, D: 2", 0.05, 250, 0.123);
  return true;
}();

}  // namespace
}  // namespace stochres

// Whole trials, from set-up to their measures, in batches of the size that the scheduler would choose.
#include <fmt/core.h>

#include <string>

#include "bench.hpp"
#include "deck/deck.hpp"
#include "simulate/custom_kernels.hpp"
#include "study/solo.hpp"

namespace stochres {
namespace {

void simulate(benchmark::State& state, const std::string& deck) {
  const Study study = restore_study({.resolved = deck});
  load_kernels(study.settings);
  const auto experiment = study.experiment(study.coordinates(0));
  const Workload workload = experiment->workload();
  for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(run_solo(*experiment, workload.most));
  report_each(state, "unit_step", workload.unit_steps * static_cast<double>(workload.most));
}

void add(const std::string& name, const std::string& deck) {
  benchmark::RegisterBenchmark(name.c_str(), simulate, deck)->Unit(benchmark::kMillisecond);
}

void add_methods(const std::string& name, const std::string& deck) {
  add(name + "/double", deck);
  add(name + "/single", deck + "precision: single\n");
  add(name + "/heun", deck + "method: heun\n");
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
void add_aperiodic(const std::string& name, const std::string& model, double dt, double window, double variance) {
  const std::string deck = fmt::format(R"(
model: {{type: {}}}
stimulus: {{type: aperiodic, correlation_time: {}, window: {}, variance: {}}}
time: {{dt: {}, duration: {}}}
)",
                                       model, 1.5 * window, window, variance, dt, 30000 * dt);
  add(name + "/rate", deck + "measures: [rate]");
  add(name + "/power_norm", deck + fmt::format("measures: {{power_norm: {{window: {}}}}}", window));
}

[[maybe_unused]] const bool simulations_added = [] {
  add_methods("array", array_deck(100));
  for (const int units : {1, 10, 10000}) add("array/N=" + std::to_string(units), array_deck(units));
  add("array/spread", array_deck(100, "[spread]"));
  add("array/pulse_correlation", array_deck(100, "{pulse_correlation: {delay: best}}"));
  add_methods("array/custom", custom_fitzhugh_nagumo + array_of(100));
  add_methods("small_world", std::string("model: {type: hodgkin-huxley, area: 6}") + small_world);
  add_methods("small_world/custom", std::string(custom_hodgkin_huxley) + small_world);
  add_aperiodic("double_well", "double-well, D: 0.1", 0.01, 100, 2.14e-3);
  add_aperiodic("integrate_and_fire", "integrate-and-fire, D: 5e-5", 0.1, 100, 1.93e-6);
  add_aperiodic("fhn_collins", "fhn-collins, D: 2e-6", 0.001, 10, 1.5e-5);
  add_aperiodic("hodgkin_huxley", "hodgkin-huxley, D: 2", 0.05, 250, 0.123);
  return true;
}();

}  // namespace
}  // namespace stochres

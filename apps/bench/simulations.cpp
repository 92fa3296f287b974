// Whole trials, from set-up to their measures, in batches of the size that the scheduler would choose.
#include <fmt/core.h>

#include <string>

#include "bench.hpp"
#include "deck/deck.hpp"
#include "study/solo.hpp"

namespace stochres {
namespace {

void simulate(benchmark::State& state, const std::string& deck) {
  const Study study = restore_study({.resolved = deck});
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

std::string array_deck(int units, const std::string& measures = "[rate]") {
  return "model: {type: fhn-kanamaru, D: " + std::to_string(0.001 * std::min(units + 1, 100)) + "}\n" +
         "network: {type: global, w: 2, N: " + std::to_string(units) + "}\n" +
         "stimulus: {type: pulses, amplitude: 0.1, period: 2, width: 0.3}\n" +
         "time: {dt: 0.002, duration: " + (units > 1000 ? "20" : "200") + "}\nmeasures: " + measures + "\n";
}

const char* const small_world_deck = R"(
model: {type: hodgkin-huxley, area: 6}
network: {type: small-world, N: 60, w: 0.1, p: 0.125}
stimulus: {type: sine, amplitude: 1, omega: 0.3}
time: {dt: 0.001, duration: 20}
measures: [rate]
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
  add_methods("small_world", small_world_deck);
  add_aperiodic("double_well", "double-well, D: 0.1", 0.01, 100, 2.14e-3);
  add_aperiodic("integrate_and_fire", "integrate-and-fire, D: 5e-5", 0.1, 100, 1.93e-6);
  add_aperiodic("fhn_collins", "fhn-collins, D: 2e-6", 0.001, 10, 1.5e-5);
  add_aperiodic("hodgkin_huxley", "hodgkin-huxley, D: 2", 0.05, 250, 0.123);
  return true;
}();

}  // namespace
}  // namespace stochres

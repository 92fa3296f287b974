// Whole trials, from set-up to their measures, in batches of the size that the scheduler would choose.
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

[[maybe_unused]] const bool simulations_added = [] {
  add_methods("array", array_deck(100));
  for (const int units : {1, 10, 10000}) add("array/N=" + std::to_string(units), array_deck(units));
  add("array/spread", array_deck(100, "[spread]"));
  add("array/pulse_correlation", array_deck(100, "{pulse_correlation: {delay: best}}"));
  add_methods("small_world", small_world_deck);
  return true;
}();

}  // namespace
}  // namespace stochres

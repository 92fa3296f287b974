// A trial's bits depend on nothing but its point and its number.
#include <fmt/core.h>

#include "simulate/kernels.hpp"
#include "support/trial_runs.hpp"

namespace stochres {
namespace {

/// Each has two points that can share a batch.
std::vector<std::string> paired_decks() {
  const auto array = [](const std::string& noise, int units, const std::string& period) {
    return fmt::format(R"(
model: {{type: fhn-kanamaru, D: {}}}
network: {{type: global, N: {}, w: 1}}
stimulus: {{type: pulses, amplitude: 0.3, period: {}, width: 0.3}}
time: {{dt: 0.004, duration: {}, transient: 1}}
measures: {{rate: , spread: , pulse_correlation: {{delay: best}}}}
)",
                       noise, units, period, units == 1 ? 48 : 12);
  };
  return {array("[0.02, 0]", 1, "2"),
          array("[0.02, 0.05]", 10, "2"),
          array("0.05", 33, "[2, 3]"),
          array("[0.1, 0.2]", 260, "2"),
          R"(
model: {type: hodgkin-huxley, area: 0.5}
network: {type: small-world, N: 18, w: 0.1, p: [0.3, 0]}
stimulus: {type: sine, amplitude: 1, omega: 2}
time: {dt: 0.01, duration: 80}
measures: {regularity: , intervals: {max: 30}, spectrum: {every: 0.1, segment: 32}}
)",
          R"(
model: {type: integrate-and-fire, D: 0.01, refractory: [0, 3]}
network: {type: ring, N: 35, w: 0.1}
stimulus: {type: sine, amplitude: 0.1, omega: 0.1}
time: {dt: 0.05, duration: 200}
measures: {power_norm: {window: 20, max_lag: 5}}
)",
          R"(
model: {type: fhn-hasegawa, s: 1.5, alpha: [0.1, 0], beta: 0.01, initial: {x: {uniform: [-0.1, 0.1]}}}
network: {type: global, N: 3, w: 1}
stimulus: {type: raised-cosine, amplitude: 0.1, period: 20}
time: {dt: 0.05, duration: 100}
measures: {moments: {instants: 7}, spread_distribution: {max: 0.01}}
record: {every: 10, moments: true}
)"};
}

template <class Check>
void for_each_pair(Check check) {
  for (const std::string& deck : paired_decks()) {
    for (const char* method : {"precision: double", "precision: single", "method: heun"}) {
      SCOPED_TRACE(deck + method);
      check(study_of(deck + method));
    }
  }
}

std::unique_ptr<Experiment> on_kernels(const Study& study, std::size_t point, const Kernels& kernels) {
  return make_simulation_on(kernels, study.settings_at(study.coordinates(point)));
}

Bytes row_bytes(const Experiment& experiment, TrialBatch& run, std::size_t slot) {
  TrialTable trials = experiment.blank_trials(experiment.schema(), 0, 1);
  run.finish(slot, {trials, 0});
  return to_bytes(trials, run.save(slot));
}

/// The final state and the measures of one trial on its own.
Bytes lone_bytes(const Experiment& experiment, std::size_t trial) {
  const auto run = experiment.start({{&experiment, trial}});
  while (!run->advance()) continue;
  return row_bytes(experiment, *run, 0);
}

TEST(SameBits, InAnyCompanyAndAfterAnyRestart) {
  for_each_pair([](const Study& study) {
    const std::array points{on_kernels(study, 0, chosen_kernels()), on_kernels(study, 1, chosen_kernels())};
    ASSERT_EQ(points[0]->workload().shape, points[1]->workload().shape);
    // Enough trials for the run to take several slices, and a count that fills no vector.
    std::vector<Trial> jobs;
    const std::size_t count = 5 + 2 * (points[0]->workload().most / 2);
    for (std::size_t i = 0; i < count; ++i) jobs.push_back({points[i % 2].get(), i});
    auto run = points[0]->start(jobs);
    ASSERT_FALSE(run->advance());
    jobs.resize(3);
    for (std::size_t i = 0; i < jobs.size(); ++i) jobs[i].state = run->save(i);
    std::swap(jobs[0], jobs[2]);
    run = points[0]->start(jobs);
    while (!run->advance()) continue;
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      EXPECT_TRUE(row_bytes(*jobs[i].experiment, *run, i) == lone_bytes(*jobs[i].experiment, jobs[i].trial));
    }
    EXPECT_FALSE(lone_bytes(*points[0], 0) == lone_bytes(*points[0], 1));
  });
}

TEST(SameBits, OnAllInstructionSetsOfOneArithmetic) {
  for_each_pair([](const Study& study) {
    std::map<bool, Bytes> first_of_kind;
    for (const Kernels* kernels : available_kernels()) {
      const Bytes bytes = lone_bytes(*on_kernels(study, 0, *kernels), 1);
      EXPECT_TRUE(first_of_kind.try_emplace(kernels->fuses, bytes).first->second == bytes) << kernels->name;
    }
  });
}

TEST(SameBits, EveryInstructionSetGivesTheSpreadOfTheOthers) {
  const Study study = study_of(paired_decks()[1]);
  const double expected = run_in_process(*on_kernels(study, 0, chosen_kernels()), 1).field("spread").values[0];
  for (const Kernels* kernels : available_kernels()) {
    EXPECT_NEAR(run_in_process(*on_kernels(study, 0, *kernels), 1).field("spread").values[0], expected,
                1e-4 * expected);
  }
}

TEST(SameBits, IndependentPointsHaveNoiseOfTheirOwn) {
  // The threshold leaves the path alone, so only other noise changes the spread.
  const auto spreads_agree = [](const std::string& independent) {
    const Study study = study_of(R"(
model: {type: fhn-kanamaru, D: 0.02, threshold: [1, 1.1]}
network: {type: global, N: 4}
time: {dt: 0.002, duration: 5}
measures: [spread]
independent_points: )" + independent);
    return outcome_of(study, 0)["spread"].value == outcome_of(study, 1)["spread"].value;
  };
  EXPECT_TRUE(spreads_agree("false"));
  EXPECT_FALSE(spreads_agree("true"));
}

}  // namespace
}  // namespace stochres

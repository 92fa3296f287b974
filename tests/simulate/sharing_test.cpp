// What twins have in common is computed once. The bits alone would not show whether it is.
#include <gtest/gtest.h>

#include "simulate/arrangement.hpp"
#include "simulate/neighbours.hpp"
#include "simulate/noise_streams.hpp"
#include "support/trial_runs.hpp"

namespace stochres {
namespace {

/// The same trials of each point, one point after another.
struct Sweep {
  Sweep(const std::string& more, std::size_t bundles)
      : study(study_of(R"(
model: {type: fhn-kanamaru, D: {from: 0, to: 0.1, points: 16}}
time: {dt: 0.01, duration: 1}
measures: [rate]
)" + more)) {
    for (std::size_t point = 0; point < study.size(); ++point) {
      const Experiment* experiment = points.emplace_back(study.experiment(study.coordinates(point))).get();
      for (std::size_t i = 0; i < bundles * experiment->workload().grain; ++i) trials.push_back({experiment, i});
    }
    method.model = &method.kernels->models[system_of(trials[0]).model.equations];
  }

  [[nodiscard]] BatchSignature signature() const { return signature_of(system_of(trials[0])); }
  [[nodiscard]] std::size_t drawn_bundles() const {
    return NoiseStreams(trials, signature(), method).layout().bundles();
  }
  [[nodiscard]] std::size_t trials_that_share_graphs() const {
    const Arrangement arrangement(trials, signature(), method);
    std::size_t count = 0;
    auto index = arrangement.order.begin();
    for (const std::size_t size : arrangement.sizes) {
      std::vector<Trial> cohort;
      while (cohort.size() < size) cohort.push_back(trials[*index++]);
      const Layout layout(size, signature().network.units, method.lanes());
      count += Neighbours<double>(cohort, signature(), method, layout).is_shared() ? size : 0;
    }
    return count;
  }

  Study study;
  std::vector<std::unique_ptr<Experiment>> points;
  std::vector<Trial> trials;
  Method method{&chosen_kernels(), nullptr};
};

TEST(Twins, DrawOnce) {
  for (const char* network : {"network: {N: 1}", "network: {N: 100}", "network: {N: 256}"}) {
    const Sweep sweep(network, 3);
    EXPECT_EQ(sweep.drawn_bundles(), 3U) << network;
    EXPECT_GE(sweep.points[0]->workload().twins, 16U);
  }
}

TEST(Twins, AreNotAtIndependentPoints) {
  const Sweep sweep("independent_points: true", 3);
  EXPECT_EQ(sweep.drawn_bundles(), 3U * 16);
  EXPECT_EQ(sweep.points[0]->workload().twins, 1U);
}

TEST(Twins, AreFewerWhereATrialTakesMuchMemory) {
  EXPECT_EQ(Sweep("network: {N: 1000000}", 1).points[0]->workload().twins, 1U);
}

TEST(Twins, AreFewerWhereAPointTakesMuchMemory) {
  const auto twins = [](const std::string& more) {
    const Study study = study_of("model: fhn-kanamaru\ntime: {dt: 0.01, duration: 20000}\ntrials: 500\n" + more);
    return make_simulation(study.settings)->workload().twins;
  };
  EXPECT_EQ(twins("record: {mean: true}"), 32U);
  EXPECT_LE(twins("record: {mean: true, trials: 500}"), 4U);
  EXPECT_LE(twins("measures: [rate]\nstimulus: {type: aperiodic, correlation_time: 1, window: 0.5, variance: 1}"), 4U);
}

TEST(Twins, ShareTheirGraphsWhateverElseIsSwept) {
  if (chosen_kernels().double_lanes == 1) GTEST_SKIP() << "no vectors";
  const Sweep sweep("network: {type: small-world, N: 60, p: [0.1, 0.2, 0.3]}", 3);
  EXPECT_EQ(sweep.trials_that_share_graphs(), sweep.trials.size());
  EXPECT_EQ(
      Sweep("network: {type: small-world, N: 60, p: 0.1}\nindependent_points: true", 3).trials_that_share_graphs(), 0U);
}

}  // namespace
}  // namespace stochres

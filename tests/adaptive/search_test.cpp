#include <fmt/format.h>
#include <gtest/gtest.h>

#include "adaptive/landscape.hpp"

namespace stochres {
namespace {

constexpr double best_noise = 0.0137;

Study search_of(const Overrides& overrides = {}) {
  return deck_from(with_model("D: {from: 0.001, to: 0.2, points: 7, scale: log}") + "optimum: {of: rate, over: D}\n",
                   overrides)
      .study;
}

double peak_in_noise(const Coordinates& at) { return resonance(at[0] / best_noise); }

/// Errors of estimates in units of the errors that they state.
class Coverage {
 public:
  explicit Coverage(double truth) : truth_(truth) {}

  void add(Optimum::Number estimate) {
    const double score = (estimate.value - truth_) / estimate.error;
    scores_.add(score);
    covered_ += std::abs(score) <= 2 ? 1 : 0;
  }

  /// Each margin is what chance allows, plus a tenth of an error for the scatter and a third for the bias.
  void expect_honest(const char* name) const {
    const double share = covered_ / scores_.count;
    fmt::print("{}: {:.1f}% of {} within two errors; bias {:.2f} and scatter {:.2f} errors\n", name, 100 * share,
               scores_.count, scores_.mean, std::sqrt(scores_.variance()));
    EXPECT_NEAR(share, 0.95, 3 * std::sqrt(0.95 * 0.05 / scores_.count)) << name;
    EXPECT_NEAR(std::sqrt(scores_.variance()), 1, 0.1 + 2 / std::sqrt(2 * scores_.count)) << name;
    EXPECT_NEAR(scores_.mean, 0, 0.33 + 2 / std::sqrt(scores_.count)) << name;
  }

 private:
  double truth_;
  RunningMoments scores_;
  double covered_ = 0;
};

void expect_honest_search(const Study& study, double noise, std::uint64_t seeds) {
  Coverage location(best_noise);
  Coverage height(1);
  Coverage other(best_noise);
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    const Optimum found = Landscape(peak_in_noise, noise, seed).explore(study).optimum;
    EXPECT_EQ(found.flag, PeakFlag::ok) << seed;
    EXPECT_LE(found.location[0].error / found.location[0].value, study.adaptive.optimum->tolerance);
    location.add(found.location[0]);
    height.add(found.outputs[0]);
    other.add(found.outputs[1]);
  }
  location.expect_honest("location");
  height.expect_honest("height");
  other.expect_honest("other output");
}

TEST(Coverage, OfASearchInStrongNoise) { expect_honest_search(search_of(), 0.2, 200); }
TEST(Coverage, OfASearchInWeakNoise) { expect_honest_search(search_of(), 0.01, 150); }
TEST(Coverage, OfASearchWithATolerance) { expect_honest_search(search_of({"optimum.tolerance=0.03"}), 0.15, 100); }

TEST(Coverage, OfASearchOverTwoAxes) {
  const Study study = search_of({"network.w={from: 0.2, to: 8, points: 5, scale: log}", "optimum.over=[D, w]"});
  // A ridge that runs aslant, as in the array.
  const auto ridge = [](const Coordinates& at) {
    return resonance(at[0] / best_noise / std::sqrt(at[1] / 1.5)) * (1 + resonance(at[1] / 1.5)) / 2;
  };
  Coverage noise(best_noise);
  Coverage coupling(1.5);
  Coverage height(1);
  RunningMoments points;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const LineOutcome outcome = Landscape(ridge, 0.05, seed).explore(study);
    const Optimum& found = outcome.optimum;
    points.add(static_cast<double>(outcome.added.size()));
    EXPECT_EQ(found.flag, PeakFlag::ok) << seed;
    noise.add(found.location[0]);
    coupling.add(found.location[1]);
    height.add(found.outputs[0]);
  }
  EXPECT_NEAR(points.mean, typical_search_points(2), 0.3 * points.mean);
  noise.expect_honest("first axis");
  coupling.expect_honest("second axis");
  height.expect_honest("height");
}

TEST(Coverage, OfAPointThatIsSampledUntilItsError) {
  const Study study = deck_from(with_model("D: [0.01]") + "trials: {min: 16, max: 1000, until: {rate: 0.1}}\n").study;
  Coverage mean(3);
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    const Landscape level([](const Coordinates&) { return 3.0; }, 1, seed);
    const LineOutcome::GridPoint point = level.explore(study).grid.at(0);
    const Estimate estimate = estimate_of(summarise(level, {{0.01}, point.trials}), "rate");
    ASSERT_EQ(point.status, TargetStatus::reached);
    ASSERT_LE(estimate.error, 0.1);
    ASSERT_LT(point.trials, 350);  // 100 are needed
    mean.add({estimate.value, estimate.error});
  }
  mean.expect_honest("mean");
}

TEST(Search, FindsAMinimum) {
  const Landscape valley([](const Coordinates& at) { return 5 - peak_in_noise(at); }, 0.02);
  const Optimum found = valley.explore(search_of({"optimum.goal=minimum"})).optimum;
  EXPECT_EQ(found.flag, PeakFlag::ok);
  EXPECT_NEAR(found.location[0].value, best_noise, 4 * found.location[0].error);
  EXPECT_NEAR(found.outputs[0].value, 4, 4 * found.outputs[0].error);
}

TEST(Search, FindsAPeakWithoutNoiseClosely) {
  const Optimum found = Landscape(peak_in_noise, 0).explore(search_of({"trials=1"})).optimum;
  EXPECT_EQ(found.flag, PeakFlag::ok);
  EXPECT_NEAR(found.location[0].value, best_noise, 1e-4 * best_noise);
  EXPECT_TRUE(std::isnan(found.location[0].error));
}

TEST(Search, FindsAPeakThatIsNarrowerThanTheGrid) {
  const Landscape needle([](const Coordinates& at) { return 1 / (1 + std::pow(std::log(at[0] / 0.02) / 0.1, 2)); },
                         0.01);
  const Optimum found = needle.explore(search_of()).optimum;
  EXPECT_EQ(found.flag, PeakFlag::ok);
  EXPECT_NEAR(found.location[0].value, 0.02, 1e-4);
  EXPECT_NEAR(found.outputs[0].value, 1, 0.015);
}

TEST(Search, KeepsAnIntegerAxisWhole) {
  const Study study = search_of({"model.D=0.01", "network.N=[1, 4, 16, 64, 256]", "optimum.over=N"});
  const LineOutcome outcome =
      Landscape([](const Coordinates& at) { return resonance(at[0] / 23); }, 1e-3).explore(study);
  EXPECT_EQ(outcome.optimum.location[0].value, 23);
  ASSERT_FALSE(outcome.added.empty());
  for (const TrialRequest& request : outcome.added)
    EXPECT_EQ(request.coordinates[0], std::round(request.coordinates[0]));
}

TEST(Search, ReportsAnEdge) {
  for (const auto& [peak, edge] : {std::pair(1.0, 0.2), std::pair(2e-4, 0.001)}) {
    const auto slope = [peak = peak](const Coordinates& at) { return resonance(at[0] / peak); };
    const Optimum found = Landscape(slope, 0.01).explore(search_of()).optimum;
    EXPECT_EQ(found.flag, PeakFlag::edge);
    EXPECT_EQ(found.location[0].value, edge);
    EXPECT_TRUE(std::isnan(found.location[0].error));
  }
}

TEST(Search, SeldomTakesNoiseForAPeak) {
  const Study study = search_of();
  int peaks = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Optimum found = Landscape([](const Coordinates&) { return 1.0; }, 0.1, seed).explore(study).optimum;
    peaks += found.flag <= PeakFlag::imprecise ? 1 : 0;
    EXPECT_EQ(std::isnan(found.location[0].value), found.flag == PeakFlag::no_peak);
  }
  EXPECT_LE(peaks, 2);
}

TEST(Search, SaysWhenTheTrialsDoNotReachTheTolerance) {
  const Study study = search_of({"optimum.tolerance=0.001", "optimum.max_trials=100"});
  const Optimum found = Landscape(peak_in_noise, 0.1).explore(study).optimum;
  EXPECT_EQ(found.flag, PeakFlag::imprecise);
  EXPECT_EQ(found.trials, 100);
}

}  // namespace
}  // namespace stochres

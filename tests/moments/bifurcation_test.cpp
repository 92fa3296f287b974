#include <fmt/format.h>
#include <gmock/gmock.h>

#include "continuation/regions.hpp"
#include "continuation/stationary/states.hpp"
#include "moments/moment_ode.hpp"
#include "support/trial_runs.hpp"

namespace stochres {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::Pointwise;

struct Sweep {
  std::string model;
  std::string parameter = "stimulus.amplitude";
  double from = 0;
  double to = 4;
  int units = 1;
  double w = 0;
  double input = 0;
  std::string more;
};

struct Drawn {
  explicit Drawn(const Sweep& sweep)
      : ode(study_of(fmt::format("study: bifurcation\nclosure: published\nmodel: {{type: {}}}\n"
                                 "network: {{N: {}, w: {}, normalize: N-1}}\nstimulus: {{amplitude: {}}}\n"
                                 "continuation: {{parameter: {}, from: {}, to: {}, {}}}",
                                 sweep.model, sweep.units, sweep.w, sweep.input, sweep.parameter, sweep.from, sweep.to,
                                 sweep.more))
                .settings,
            false) {
    ode.calibrate();
    while (!diagram.advance(ode, ode.settings()["continuation"].count("searches"))) continue;
    for (const Branch& branch : diagram.branches) {
      EXPECT_EQ(std::ranges::count(branch, PointKind::failed, &BranchPoint::kind), 0);
    }
  }

  [[nodiscard]] Vector values(PointKind kind, std::size_t branch = 0) const {
    Vector found;
    for (const BranchPoint& point : diagram.branches.at(branch)) {
      if (point.kind == kind) found.push_back(point.value());
    }
    return found;
  }
  [[nodiscard]] Vector crossings() const {
    Vector found;
    for (const BranchPoint& point : main()) {
      if (point.is_crossing) found.push_back(point.value());
    }
    return found;
  }
  [[nodiscard]] const Branch& main() const { return diagram.branches.front(); }
  [[nodiscard]] std::vector<std::pair<int, int>> counts() const {
    std::vector<std::pair<int, int>> found;
    for (const Region& region : regions_of(ode, diagram.branches, {}))
      found.emplace_back(region.states, region.stable_states);
    return found;
  }

  MomentOde ode;
  StateDiagram diagram;
};

// From separate programs: SciPy on the explicit equations, and AUTO-07p.
TEST(Bifurcation, FindsTheCrossingsOfHasegawasPhysicalBranches) {
  const std::string fhn = "fhn-hasegawa", input = "stimulus.amplitude", alpha = "model.alpha", beta = "model.beta";
  const std::vector<std::pair<Sweep, Vector>> cases{
      {{fhn}, {0.260421, 3.34432}},
      {{fhn + ", alpha: 0.1"}, {0.29256, 1.412604, 2.396432, 3.416343}},
      {{fhn + ", beta: 0.1"}, {0.117549, 0.851402, 2.753339, 3.487192}},
      {{fhn, beta, 0, 0.3, 1, 0, 1}, {0.084675}},
      {{fhn, beta, 0, 0.3, 1, 0, 3}, {0.120339}},
      {{fhn, alpha, 0, 0.5, 1, 0, 1}, {0.312616}},
      {{fhn, alpha, 0, 0.5, 1, 0, 3}, {0.157719}},
      {{fhn, alpha, 0, 0.2, 1, 0, 2}, {0.03658}},
      {{fhn, beta, 0, 0.4, 100, 0, 3}, {0.120339}},
      {{fhn, beta, 0, 0.4, 100, 0.5, 3}, {0.221771}},
      {{fhn, beta, 0, 0.4, 100, 1, 3}, {0.26611}},
      {{fhn + ", alpha: 0.2", "network.w", 0, 1, 100, 0, 3}, {0.086162, 0.134855, 0.194051}},
      {{fhn + ", alpha: 0.3", "network.w", 0, 1, 100, 0, 3}, {0.364973}},
      {{fhn + ", alpha: 0.1", input, 0, 4, 100, 1}, {0.295684, 1.491284, 2.124629, 3.271788}},
      {{fhn + ", beta: 0.1", input, 0, 4, 100, 1}, {0.341727, 1.692703, 1.912038, 3.263014}}};
  for (const auto& [sweep, expected] : cases) {
    SCOPED_TRACE(sweep.model + " along " + sweep.parameter);
    const Drawn drawn(sweep);
    EXPECT_THAT(drawn.crossings(), Pointwise(DoubleNear(6e-7), expected));
    EXPECT_EQ(drawn.values(PointKind::hopf), drawn.crossings());
    EXPECT_TRUE(std::ranges::all_of(drawn.main(), &BranchPoint::is_physical));
    EXPECT_EQ(drawn.counts().size(), expected.size() + 1);
  }
}

// The trace F'(x) - d vanishes, and the determinant b c - d^2 is the squared frequency.
TEST(Bifurcation, LocatesHopfPointsWithoutNoiseExactly) {
  const Drawn drawn({.model = "fhn-hasegawa", .units = 10, .w = 1});
  Vector exact;
  for (const double sign : {-1, 1}) {
    const double x = (1.1 + sign * std::sqrt(1.21 - 6 * 0.053)) / 3;
    exact.push_back(5 * x - ((-0.5 * x + 0.55) * x - 0.05) * x);
  }
  EXPECT_THAT(drawn.values(PointKind::hopf), Pointwise(DoubleNear(1e-10), exact));
  const auto hopf = std::ranges::find(drawn.main(), PointKind::hopf, &BranchPoint::kind);
  EXPECT_NEAR(hopf->frequency, std::sqrt(0.015 - 9e-6), 1e-10);
}

TEST(Bifurcation, FindsTheHopfPointsOfHodgkinHuxley) {
  const Drawn drawn({.model = "hodgkin-huxley", .to = 200});
  EXPECT_THAT(drawn.crossings(), ElementsAre(DoubleNear(9.77934, 1e-5), DoubleNear(154.526, 1e-3)));
}

// Two units without coupling have every eigenvalue twice. The input at rest is u^3/3 - u/2 + 0.35.
TEST(Bifurcation, PassesFoldsAndTakesNoDoubleRealEigenvalueForHopf) {
  const Drawn drawn({.model = "fhn-kanamaru, beta: 2", .from = -1, .to = 2, .units = 2});
  const double half_width = std::sqrt(0.5) / 3;
  EXPECT_THAT(drawn.values(PointKind::fold),
              Pointwise(DoubleNear(1e-10), Vector{0.35 + half_width, 0.35 - half_width}));
  EXPECT_EQ(drawn.values(PointKind::hopf).size(), 2U);
  EXPECT_EQ(drawn.diagram.branches.size(), 1U);
  using P = std::pair<int, int>;
  EXPECT_THAT(drawn.counts(), ElementsAre(P{1, 1}, P{3, 1}, P{3, 2}, P{3, 1}, P{1, 1}));
}

TEST(Bifurcation, ListsAPitchforkOnTheFirstOfItsBranches) {
  const Drawn drawn({.model = "double-well", .to = 1.7});
  ASSERT_EQ(drawn.diagram.branches.size(), 2U);
  EXPECT_THAT(drawn.values(PointKind::branch, 0), ElementsAre(DoubleNear(1, 1e-9)));
  EXPECT_THAT(drawn.values(PointKind::branch, 1), ElementsAre());
  EXPECT_THAT(drawn.counts(), ElementsAre(std::pair(3, 2), std::pair(1, 1)));
}

// In a well, mu^2 = 1 - 3 gamma and D = 2 gamma (1 - 3 gamma), which is at most 1/6.
TEST(Bifurcation, FindsCoexistingStatesAndWhereNoiseEndsThem) {
  const Drawn drawn({.model = "double-well", .parameter = "model.D", .to = 1});
  EXPECT_THAT(drawn.crossings(), ElementsAre(DoubleNear(1.0 / 6, 1e-10)));
  EXPECT_THAT(drawn.counts(), ElementsAre(std::pair(5, 3), std::pair(1, 1)));
}

TEST(Bifurcation, KeepsBranchesOfNegativeVarianceAndMarksThem) {
  const Drawn drawn({.model = "fhn-hasegawa, beta: 0.1"});
  ASSERT_GE(drawn.diagram.branches.size(), 2U);
  for (const BranchPoint& point : drawn.diagram.branches[1]) {
    EXPECT_LT(point.u[2], 0);
    EXPECT_FALSE(point.is_physical);
  }
}

// Near the Hopf points the physical branch bends sharply, and the negative one goes straight on.
TEST(Bifurcation, StaysOnItsBranchUnderWeakNoiseAndLongSteps) {
  for (const char* beta : {"1e-2", "1e-4", "1e-7"}) {
    const Drawn drawn({.model = fmt::format("fhn-hasegawa, beta: {}", beta), .more = "steps: 10, searches: 0"});
    EXPECT_TRUE(std::ranges::all_of(drawn.main(), [](const BranchPoint& point) { return point.u[2] > 0; })) << beta;
    // The equations are symmetric about the inflection of F, at x = 11/30.
    const double x = 11.0 / 30;
    const Vector crossings = drawn.crossings();
    ASSERT_FALSE(crossings.empty());
    EXPECT_NEAR(crossings.front() + crossings.back(), 2 * (5 * x - ((-0.5 * x + 0.55) * x - 0.05) * x), 1e-9) << beta;
  }
}

// At the state 0, the variances become unstable on their own.
TEST(Bifurcation, LocatesTheBranchPointOfMultiplicativeNoise) {
  const Drawn drawn({.model = "fhn-hasegawa", .parameter = "model.alpha", .to = 0.5, .more = "searches: 0"});
  ASSERT_EQ(drawn.values(PointKind::branch), drawn.crossings());
  ASSERT_EQ(drawn.crossings().size(), 1U);
  const double q = std::pow(drawn.crossings().front(), 2), a = -0.05 + q / 2, b = 0.015, d = 0.003;
  const double determinant = (2 * a + q) * (-2 * d * (a - d) + 2 * b) - 4 * b * d;
  EXPECT_NEAR(determinant, 0, 1e-12);
}

}  // namespace
}  // namespace stochres

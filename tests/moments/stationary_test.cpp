// Branch switching, scales, angles and criticality, on equations whose answers are known exactly.
#include <numbers>

#include "support/diagrams.hpp"

namespace stochres {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TEST(StationaryStates, OfAPitchforkDependOnNoScale) {
  for (const char* drift :
       {"a*x - 1e-18*x^3", "a*x - 1e-3*x^3", "a*x - 10*x^3", "a*x - 1e4*x^3", "a*x - 1e18*x^3", "1e-12*(a*x - x^3)",
        "1e12*(a*x - x^3)", "a*(x - 1e5) - (x - 1e5)^3", "a*x - x^5", "a*(x - 30*a) - (x - 30*a)^3",
        "a*(x - 100*a) - (x - 100*a)^3", "a*x - 1e4*x^3, initial: 1"}) {
    for (const double from : {-1, 1}) {
      SCOPED_TRACE(fmt::format("{} from {}", drift, from));
      const DiagramTables diagram(flow_of({drift}), along_a(from, -from));
      EXPECT_EQ(diagram.counts(), "1/1 3/2");
      EXPECT_THAT(diagram.at("branches", "branch"), near_all({0}, 1e-8));
      EXPECT_THAT(diagram.at("branches", "fold"), IsEmpty());
    }
  }
}

TEST(StationaryStates, AllSolveTheEquations) {
  const DiagramTables diagram(flow_of({"a*x + 1e6*x^3 - 1e12*x^5"}), along_a(-1, 1));
  EXPECT_EQ(diagram.counts(), "1/1 5/3 3/2");
  EXPECT_THAT(diagram.at("branches", "fold"), near_all({-0.25, -0.25}, 1e-10));
  const auto values = diagram.numbers("branches", "value");
  const auto states = diagram.numbers("branches", "mu1");
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double x = 1e3 * states[i];
    ASSERT_NEAR(x * (values[i] + x * x - x * x * x * x), 0, 1e-9) << values[i];
  }
}

TEST(StationaryStates, KeepToTheirBranchWhereTwoCrossAtANarrowAngle) {
  const DiagramTables diagram(flow_of({"(x - a)*(1.01*a - x)"}), along_a(-1, 1.3));
  EXPECT_EQ(diagram.counts(), "2/1");
  EXPECT_THAT(diagram.at("branches", "branch"), near_all({0}, 1e-8));
  const auto branches = diagram.numbers("branches", "branch");
  const auto values = diagram.numbers("branches", "value");
  const auto states = diagram.numbers("branches", "mu1");
  std::map<double, double> slopes;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (std::abs(values[i]) < 0.01) continue;
    ASSERT_NEAR(slopes.emplace(branches[i], states[i] / values[i]).first->second, states[i] / values[i], 1e-6);
  }
}

TEST(StationaryStates, OfANearlyPerfectPitchforkHaveAFoldAndNoBranchPoint) {
  const DiagramTables diagram(flow_of({"1e-9 + a*x - x^3"}), along_a(-1, 1));
  EXPECT_THAT(diagram.at("branches", "fold"), near_all({3 * std::cbrt(1e-18 / 4)}, 1e-12));
  EXPECT_THAT(diagram.at("branches", "branch"), IsEmpty());
}

TEST(StationaryStates, AreAllFoundWhereTwoEigenvaluesVanishTogether) {
  const DiagramTables diagram(flow_of({"a*x - x^3 - 2*x*y^2", "a*y - y^3 - 2*y*x^2"}), along_a(-1, 1, "searches: 1"));
  EXPECT_EQ(diagram.counts(), "1/1 9/4");
  EXPECT_EQ(diagram.at("branches", "branch").size(), 1U);
}

TEST(StationaryStates, KeepToTheMainBranchWithoutSearches) {
  EXPECT_EQ(DiagramTables(flow_of({"a*x - x^3"}), along_a(-1, 1, "searches: 0")).counts(), "1/1 1/0");
}

TEST(StationaryStates, AreToldApartWhileAllMoveFar) {
  EXPECT_EQ(DiagramTables(flow_of({"(x - 100*a)*(1 - (x - 100*a)^2)"}), along_a(-1, 1)).counts(), "3/2");
}

// Far out on an asymptote, neither the parameter nor the eigenvalue can be resolved.
TEST(StationaryStates, EndOnAnAsymptoteWithoutFalsePoints) {
  const DiagramTables bratu(flow_of({"a*exp(x) - x"}), along_a(0, 1));
  EXPECT_THAT(bratu.numbers("crossings", "value"), near_all({std::exp(-1)}, 1e-10));
  const auto values = bratu.numbers("branches", "value"), states = bratu.numbers("branches", "mu1");
  for (std::size_t i = 0; i < values.size(); ++i) ASSERT_NEAR(values[i] * std::exp(states[i]), states[i], 1e-6);
  EXPECT_EQ(DiagramTables(flow_of({"a - x/(1 + x^2)"}), along_a(-0.4, 1)).counts(), "2/1 0/0");
  EXPECT_EQ(DiagramTables(flow_of({"a - tanh(x)"}), along_a(0, 2)).counts(), "1/1 0/0");
}

TEST(StationaryStates, OnALoopCountOnce) {
  const DiagramTables diagram(flow_of({"x*(1 - x^2 - a^2)"}), along_a(-2, 2));
  EXPECT_EQ(diagram.counts(), "1/1 3/2 1/1");
  EXPECT_THAT(diagram.at("branches", "branch"), near_all({-1, 1}, 1e-9));
}

TEST(StationaryStates, OfAnAngleCountOnceInATurn) {
  const DiagramTables diagram(flow_of({"a - sin(x), period: 2*pi"}), along_a(0, 1.5));
  EXPECT_EQ(diagram.counts(), "2/1 0/0");
  EXPECT_THAT(diagram.at("branches", "fold", "mu1"), near_all({std::numbers::pi / 2}, 1e-8));
  EXPECT_THAT(diagram.numbers("branches", "mu1"),
              testing::Each(testing::AllOf(testing::Ge(0), testing::Lt(2 * std::numbers::pi))));
  EXPECT_EQ(refused_key("study: bifurcation\n" + flow_of({"a - sin(x), period: 6.28"}) + "\ncontinuation: {" +
                        along_a(0, 1) + "}"),
            "model.variables.x.period");
}

TEST(StationaryStates, OfTwoAnglesEndInOneFold) {
  const DiagramTables diagram(
      flow_of({"a - sin(x) + 0.3*sin(y - x), period: 2*pi", "a - sin(y) + 0.3*sin(x - y), period: 2*pi"}),
      along_a(0, 2));
  EXPECT_THAT(diagram.at("regions", "unknown", "low"), near_all({1}, 1e-9));
}

TEST(StationaryStates, OnALogScaleResolveEveryDecade) {
  const DiagramTables diagram(flow_of({"(a - 1e-5)*x - x^3"}), along_a(1e-8, 1, "scale: log"));
  EXPECT_EQ(diagram.counts(), "1/1 3/2");
  EXPECT_THAT(diagram.numbers("regions", "low"), ElementsAre(1e-8, testing::DoubleNear(1e-5, 1e-13)));
  EXPECT_NEAR(diagram.outcome["multistable"].value, 5.0 / 8, 1e-8);
}

// The wells end at D = A^2 / 6, which may lie within the first step.
TEST(StationaryStates, AreFoundWhereTheNoiseSetsIn) {
  for (const double A : {0.1, 0.37, 1.0, 2.0}) {
    const DiagramTables diagram(fmt::format("model: {{type: double-well, A: {}}}", A),
                                "parameter: model.D, from: 0, to: 1");
    EXPECT_EQ(diagram.counts(), "5/3 1/1") << A;
    EXPECT_THAT(diagram.numbers("regions", "high"), near_all({A * A / 6, 1}, 1e-9));
  }
}

TEST(StationaryStates, OfALinearUnitHaveAnyNoise) {
  for (const char* noise : {"1e-9", "1e9"}) {
    EXPECT_EQ(DiagramTables(flow_of({fmt::format("-a*x, noise: {}", noise)}), along_a(1, 2)).counts(), "1/1");
  }
}

TEST(HopfPoints, HaveTheirCriticalityEvenWhereTheCubicTermVanishes) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"a + 1e-4*R - R^2", "subcritical"}, {"a - 1e-4*R + R^2", "supercritical"}, {"a - 1e12*R", "supercritical"},
      {"a + R^2", "subcritical"},          {"a - R^2", "supercritical"},          {"a + 0*R", "none"}};
  for (const auto& [growth, criticality] : cases) {
    const DiagramTables diagram(radial_flow(growth), along_a(-1, 1, "steps: 20"));
    EXPECT_THAT(diagram.words("crossings", "criticality"), ElementsAre(criticality)) << growth;
    EXPECT_EQ(diagram.outcome.warnings.find("subcritical") != std::string::npos, criticality == "subcritical");
  }
}

// Guckenheimer and Holmes's formula gives 16 l = f_xxx + f_xy (f_xx + f_yy) = 6 c + 2.
TEST(HopfPoints, WeighQuadraticTermsAgainstCubicOnes) {
  for (const auto& [c, criticality] : {std::pair{"-0.333", "subcritical"}, std::pair{"-0.334", "supercritical"}}) {
    const DiagramTables diagram(flow_of({fmt::format("a*x - y + x^2 + x*y + {}*x^3", c), "x + a*y"}),
                                along_a(-0.1, 0.1, "steps: 20, searches: 0"));
    EXPECT_THAT(diagram.words("crossings", "criticality"), ElementsAre(criticality));
  }
}

TEST(HopfPoints, AtOnePlaceAreListedByTheirFrequencies) {
  const DiagramTables diagram(flow_of({"(a - x^2)*x - y", "a*y + x", "(a + z^2)*z - 2.3*w", "a*w + 2.3*z"}),
                              along_a(-1, 1, "searches: 0"));
  EXPECT_THAT(diagram.at("branches", "hopf", "criticality"), testing::UnorderedElementsAre(1, 2));
  EXPECT_EQ(diagram.numbers("crossings", "value").size(), 1U);
}

TEST(HopfPoints, OfHodgkinHuxleyAreOneOfEachKind) {
  const DiagramTables diagram("model: {type: hodgkin-huxley}", "parameter: stimulus.amplitude, from: 0, to: 200");
  EXPECT_THAT(diagram.numbers("crossings", "value"), near_all({9.779338, 154.526334}, 1e-6));
  EXPECT_THAT(diagram.words("crossings", "criticality"), ElementsAre("subcritical", "supercritical"));
  EXPECT_THAT(diagram.outcome.warnings, HasSubstr("the regions are incomplete"));
}

}  // namespace
}  // namespace stochres

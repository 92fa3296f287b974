// Periodic orbits, against exact ones and the values of AUTO-07p.
#include <numbers>

#include "support/diagrams.hpp"

namespace stochres {
namespace {

using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr double full_turn = 2 * std::numbers::pi;

std::string orbits_along(const std::string& key, double from, double to, const std::string& more = "") {
  return fmt::format("parameter: {}, from: {}, to: {}, orbits: true, steps: 50, {}", key, from, to, more);
}
std::string orbits_in_a(double from, double to, const std::string& more = "") {
  return orbits_along("model.parameters.a", from, to, more);
}
std::string orbits_in_input(double from, double to) { return orbits_along("stimulus.amplitude", from, to); }

// On an orbit a = R^2 - R, and the multiplier is exp(2 pi (2 R - 4 R^2)).
TEST(Orbits, OfTheNormalFormHaveTheirRadiusAndMultiplier) {
  const DiagramTables diagram(radial_flow("a + R - R^2"), orbits_in_a(-1, 1));
  EXPECT_THAT(diagram.words("regions", "region"), ElementsAre("non_oscillating", "coexisting", "oscillating"));
  EXPECT_THAT(diagram.numbers("orbit_points", "value"), near_all({-0.25}, 1e-9));
  EXPECT_NEAR(diagram.outcome["coexisting"].value, 0.125, 1e-9);
  EXPECT_EQ(diagram.outcome.warnings, "");
  const auto column = [&](const char* name) { return diagram.numbers("orbits", name); };
  const auto values = column("value"), lowest = column("mu2_min"), highest = column("mu1_max"),
             period = column("period");
  const auto first = column("multiplier1_real"), second = column("multiplier2_real"), stable = column("stable");
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double R = highest[i] * highest[i];
    ASSERT_NEAR(values[i], R * R - R, 2e-5);
    ASSERT_NEAR(lowest[i], -highest[i], 1e-5);
    ASSERT_NEAR(period[i], full_turn, 1e-8);
    ASSERT_NEAR(std::log(first[i] * second[i]), full_turn * (2 * R - 4 * R * R), 1e-3);
    ASSERT_TRUE(std::abs(R - 0.5) < 1e-4 || (stable[i] == 1) == (R > 0.5));
  }
}

TEST(Orbits, DependOnNoScale) {
  for (const char* scales : {"s: 1e-8, k: 1e7", "s: 1e8, k: 1e-7"}) {
    const DiagramTables diagram(
        flow_of({"k*(g*x - s*y)", "k*(g*y + x/s)"}, scales) + "\n  let: {R: x^2 + s^2*y^2, g: a + R - R^2}",
        orbits_in_a(-1, 1));
    EXPECT_THAT(diagram.at("regions", "coexisting", "low"), near_all({-0.25}, 1e-8));
  }
}

TEST(Orbits, OfHodgkinHuxleyFoldThreeTimes) {
  const DiagramTables diagram("model: {type: hodgkin-huxley}", orbits_in_input(0, 200));
  EXPECT_THAT(diagram.at("orbit_points", "fold_of_cycles"), near_all({6.264221, 7.846247, 7.921685}, 2e-6));
  EXPECT_THAT(diagram.at("orbits", "hopf"), near_all({9.779338, 154.526334}, 1e-6));
  EXPECT_THAT(diagram.numbers("regions", "high"), near_all({6.264221, 9.779338, 154.526334, 200}, 1e-6));
}

TEST(Orbits, AreFoundWithoutAHopfPointInTheRange) {
  const DiagramTables firing("model: {type: hodgkin-huxley}", orbits_in_input(10, 50));
  EXPECT_THAT(firing.of_orbits_at(10, "period"), near_all({14.638325}, 2e-6));
  EXPECT_THAT(firing.of_orbits_at(50, "period"), near_all({8.544605}, 2e-6));
  const DiagramTables resting("model: {type: hodgkin-huxley}", orbits_in_input(6, 7));
  EXPECT_THAT(resting.at("regions", "coexisting", "low"), near_all({6.264221}, 2e-6));
}

TEST(Orbits, OnAnIsolaCountOnce) {
  const DiagramTables diagram(radial_flow("0.25 - a^2 - (R - 1)^2"), orbits_in_a(-1, 1));
  EXPECT_THAT(diagram.numbers("orbit_points", "value"), near_all({-0.5, 0.5}, 1e-8));
  EXPECT_EQ(diagram.outcome["n_orbit_branches"].value, 1);
}

TEST(Orbits, OfHasegawasUnitWithoutNoiseNeverFold) {
  const DiagramTables whole("model: {type: fhn-hasegawa}", orbits_in_input(0, 4));
  EXPECT_THAT(whole.words("crossings", "criticality"), ElementsAre("supercritical", "supercritical"));
  EXPECT_THAT(whole.numbers("orbit_points", "value"), IsEmpty());
  EXPECT_EQ(whole.outcome["n_orbit_branches"].value, 1);
  EXPECT_THAT(DiagramTables("model: {type: fhn-hasegawa}", orbits_in_input(0, 1)).of_orbits_at(1, "period"),
              near_all({59.907592}, 2e-6));
}

TEST(Orbits, MakeHasegawasHysteresis) {
  const std::string unit = "model: {type: fhn-hasegawa}\nstimulus: {amplitude: 2}";
  const DiagramTables diagram(unit, orbits_along("model.alpha", 0, 0.3));
  EXPECT_THAT(diagram.words("crossings", "criticality"), ElementsAre("subcritical"));
  EXPECT_THAT(diagram.words("regions", "region"), ElementsAre("oscillating", "coexisting", "non_oscillating"));
  EXPECT_THAT(diagram.numbers("regions", "high"), near_all({0.0365804, 0.196376, 0.3}, 1e-6));
  EXPECT_THAT(DiagramTables(unit, orbits_along("model.alpha", 0.01, 0.08)).of_orbits_at(0.08, "period"),
              testing::Contains(testing::DoubleNear(55.27655, 1e-5)));
}

TEST(Orbits, SpanHasegawasStableWindows) {
  const std::string hundred = "\nclosure: published\nnetwork: {N: 100, w: 1, normalize: N-1}";
  for (const std::string& system :
       {std::string("model: {type: fhn-hasegawa, alpha: 0.1}"), "model: {type: fhn-hasegawa, alpha: 0.1}" + hundred}) {
    EXPECT_THAT(DiagramTables(system, orbits_in_input(0, 4)).words("regions", "region"),
                ElementsAre("non_oscillating", "oscillating", "coexisting", "oscillating", "non_oscillating"));
  }
  const DiagramTables additive("model: {type: fhn-hasegawa, beta: 0.1}" + hundred, orbits_in_input(0, 4));
  EXPECT_THAT(additive.words("crossings", "criticality"),
              ElementsAre("supercritical", "subcritical", "subcritical", "supercritical"));
  EXPECT_THAT(additive.numbers("orbit_points", "value"), near_all({0.378349, 0.390429, 3.214312, 3.226392}, 1e-6));
  EXPECT_THAT(additive.at("regions", "coexisting", "low"), near_all({1.692703}, 1e-6));
  EXPECT_THAT(additive.numbers("orbits", "physical"), Each(1));
}

// Several multipliers then lie within 1e-4 of 1. Additive noise keeps the equations symmetric about one input.
TEST(Orbits, OfAnEnsembleUnderWeakNoiseAreSymmetric) {
  const DiagramTables diagram("model: {type: fhn-hasegawa, beta: 0.002}\nnetwork: {N: 100, w: 1, normalize: N-1}",
                              orbits_in_input(0, 4));
  const auto points = diagram.numbers("orbit_points", "value");
  const double x = 11.0 / 30;
  ASSERT_GE(points.size(), 4U);
  for (std::size_t i = 0; i < points.size(); ++i) {
    EXPECT_NEAR(points[i] + points[points.size() - 1 - i], 2 * (5 * x - ((-0.5 * x + 0.55) * x - 0.05) * x), 1e-5);
  }
}

const std::string lorenz = flow_of({"10*(y - x)", "a*x - y - x*z", "x*y - 8*z/3"});

TEST(Orbits, OfLorenzEndOnHomoclinicOnes) {
  const DiagramTables diagram(lorenz, orbits_in_a(0, 30, "searches: 1"));
  EXPECT_EQ(diagram.counts(), "1/1 3/2 3/0");
  EXPECT_THAT(diagram.at("branches", "hopf"), near_all({470.0 / 19, 470.0 / 19}, 1e-8));
  EXPECT_EQ(diagram.outcome["n_subcritical"].value, 2);
  EXPECT_THAT(diagram.words("orbit_points", "kind"), ElementsAre("homoclinic", "homoclinic"));
  EXPECT_THAT(diagram.numbers("orbit_points", "value"), near_all({13.92656, 13.92656}, 1e-5));
  EXPECT_THAT(diagram.numbers("orbits", "stable"), Each(0));
  EXPECT_THAT(DiagramTables(lorenz, orbits_in_a(24, 25, "searches: 2")).of_orbits_at(24, "period"),
              near_all({0.6793368, 0.6793368}, 1e-7));
}

// Sparrow, "The Lorenz Equations", puts it near 313.
TEST(Orbits, OfLorenzBreakTheirSymmetry) {
  const DiagramTables diagram(lorenz, orbits_in_a(350, 300, "searches: 2"));
  EXPECT_THAT(diagram.words("orbit_points", "kind"), ElementsAre("branch"));
  EXPECT_THAT(diagram.numbers("orbit_points", "value"), near_all({313}, 0.1));
  EXPECT_THAT(diagram.of_orbits_at(300, "stable"), testing::UnorderedElementsAre(0, 1, 1));
}

TEST(Orbits, OfRoesslerDoubleTheirPeriod) {
  const std::string roessler = flow_of({"-y - z", "x + 0.2*y", "0.2 + z*(x - a)"});
  const DiagramTables diagram(roessler, orbits_in_a(2, 4.15, "searches: 2"));
  EXPECT_THAT(diagram.words("orbit_points", "kind"), Each("period_doubling"));
  EXPECT_THAT(diagram.numbers("orbit_points", "value"), near_all({2.832445, 3.837358, 4.124215}, 1e-6));
  EXPECT_THAT(diagram.of_orbits_at(4.15, "stable"), ElementsAre(0, 0, 0, 1));
  EXPECT_EQ(diagram.outcome.warnings, "");

  // The first trajectory finds the doubled orbit, which leads back to its parent.
  const DiagramTables late(roessler, orbits_in_a(2.825, 3.5, "searches: 2"));
  EXPECT_THAT(late.numbers("orbit_points", "value"), near_all({2.832445}, 1e-6));
  EXPECT_EQ(late.outcome["n_orbit_branches"].value, 2);

  EXPECT_THAT(DiagramTables(roessler, orbits_in_a(2, 2.9, "searches: 1, doublings: 0")).outcome.warnings,
              HasSubstr("continuation.doublings"));
}

TEST(Orbits, LoseTheirStabilityToATorus) {
  const std::string model = flow_of({"x*(1 - R) - y", "y*(1 - R) + x", "g*z - sqrt(2)*w", "g*w + sqrt(2)*z"}) +
                            "\n  let: {R: x^2 + y^2, g: a + R - 1.3 - z^2 - w^2}";
  const DiagramTables diagram(model, orbits_in_a(0, 0.5, "searches: 2"));
  EXPECT_THAT(diagram.words("orbit_points", "kind"), ElementsAre("torus"));
  EXPECT_THAT(diagram.numbers("orbit_points", "value"), near_all({0.3}, 1e-7));
  EXPECT_THAT(diagram.of_orbits_at(0.5, "multiplier1_real"),
              near_all({std::exp(0.2 * full_turn) * std::cos(std::sqrt(2) * full_turn)}, 1e-5));
}

// Van der Pol's canards lie at 1 - e/8 - 3 e^2/32 - 173 e^3/1024, and Dorodnitsyn's series gives the period at 0.
TEST(Orbits, PassThroughACanardExplosion) {
  for (const double e : {1e-2, 1e-3}) {
    const DiagramTables diagram(flow_of({"(x - x^3/3 - y)/e", "x + a"}, fmt::format("e: {}", e)),
                                orbits_in_a(0, 1.2, "searches: 0"));
    EXPECT_THAT(diagram.numbers("orbit_points", "value"), IsEmpty());
    EXPECT_THAT(diagram.numbers("orbits", "stable"), Each(1));
    const auto values = diagram.numbers("orbits", "value"), highest = diagram.numbers("orbits", "mu1_max");
    std::size_t canards = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (highest[i] < 0 || highest[i] > 1.5) continue;
      ++canards;
      ASSERT_NEAR(values[i], 1 - e / 8 - 3 * e * e / 32 - 173 * e * e * e / 1024, 1e-6) << highest[i];
    }
    EXPECT_GT(canards, 10U);
    const double period = 3 - 2 * std::numbers::ln2 + 7.01432 * std::cbrt(e * e) + e * (std::log(e) / 3 - 1.3233);
    EXPECT_THAT(diagram.of_orbits_at(0, "period"), near_all({period}, 2 * std::pow(e, 4.0 / 3)));
  }
}

// The stiff variable changes nothing, but the multipliers then come from exponentials.
TEST(Orbits, KeepTheirSlowMultiplierBesideAStiffVariable) {
  const DiagramTables diagram(flow_of({"g*x - y", "g*y + x", "1e5*(x^2 + y^2 - z)"}) + "\n  let: {g: a + z - z^2}",
                              orbits_in_a(-1, 1, "searches: 0"));
  EXPECT_THAT(diagram.numbers("orbit_points", "value"), near_all({-0.25}, 1e-6));
}

TEST(Orbits, OfAnAngleRotateUntilTheyMeetAFold) {
  const DiagramTables diagram(flow_of({"a - sin(x), period: 2*pi"}), orbits_in_a(2, 0));
  EXPECT_THAT(diagram.words("regions", "region"), ElementsAre("non_oscillating", "oscillating"));
  EXPECT_THAT(diagram.at("orbit_points", "homoclinic"), near_all({1}, 1e-6));
  EXPECT_THAT(diagram.of_orbits_at(2, "period"), near_all({full_turn / std::sqrt(3)}, 1e-8));
}

// Their difference obeys d' = a - 1 - 0.2 sin(d).
TEST(Orbits, OfTwoPhasesLockBetweenTwoFolds) {
  const DiagramTables diagram(flow_of({"a + 0.1*sin(y - x), period: 2*pi", "1 + 0.1*sin(x - y), period: 2*pi"}),
                              orbits_in_a(0.7, 1.3));
  EXPECT_THAT(diagram.numbers("orbit_points", "value"), near_all({0.8, 1.2}, 1e-8));
  EXPECT_THAT(diagram.numbers("orbit_points", "period"), near_all({full_turn / 0.9, full_turn / 1.1}, 1e-5));
}

TEST(Orbits, AreNeverTakenSeveralTimesAround) {
  const DiagramTables theta(flow_of({"1 - cos(x) + (1 + cos(x))*a, period: 2*pi"}), orbits_in_a(-1, 1));
  EXPECT_THAT(theta.of_orbits_at(1, "period"), near_all({std::numbers::pi}, 1e-8));
  const DiagramTables far(flow_of({"g*u - v", "g*v + u"}) + "\n  let: {u: x - 100, v: y - 100, g: a - u^2 - v^2}",
                          orbits_in_a(-1, 1));
  EXPECT_THAT(far.of_orbits_at(1, "period"), near_all({full_turn}, 1e-8));
}

TEST(Orbits, MayBeginAtAnEndOfTheRange) {
  EXPECT_THAT(DiagramTables(radial_flow("a + R - R^2"), orbits_in_a(-1, 0)).words("regions", "region"),
              ElementsAre("non_oscillating", "coexisting"));
  EXPECT_THAT(DiagramTables(radial_flow("a + R - R^2"), orbits_in_a(0, 1)).words("regions", "region"),
              ElementsAre("oscillating"));
}

TEST(Orbits, AroundACentreAreNoneStableAndHaveNoFold) {
  const DiagramTables diagram(flow_of({"y", "a*y - x - x^2"}), orbits_in_a(-1, 1));
  EXPECT_THAT(diagram.at("orbit_points", "fold_of_cycles"), IsEmpty());
  EXPECT_THAT(diagram.numbers("orbits", "stable"), Each(0));
}

// Melnikov's method gives 4/pi times the damping.
TEST(Orbits, OfAPendulumRunBesideItsRest) {
  const DiagramTables diagram(flow_of({"y, period: 2*pi", "a - 0.02*y - sin(x)"}), orbits_in_a(0, 0.1, "searches: 2"));
  EXPECT_THAT(diagram.at("regions", "coexisting", "low"), near_all({0.08 / std::numbers::pi}, 1e-5));
}

TEST(Orbits, OfUnitsWithoutNoiseAreUnstableIfTheUnitsDriftApart) {
  for (const double w : {-0.02, 0.02}) {
    const DiagramTables diagram(fmt::format("model: {{type: fhn-hasegawa}}\nnetwork: {{N: 10, w: {}}}", w),
                                orbits_in_input(0, 1));
    EXPECT_THAT(diagram.of_orbits_at(1, "stable"), ElementsAre(w > 0 ? 1 : 0));
  }
}

}  // namespace
}  // namespace stochres

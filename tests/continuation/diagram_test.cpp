// A whole diagram of an equation that knows nothing of decks or moments.
#include "continuation/diagram.hpp"

#include <gmock/gmock.h>

#include "continuation/regions.hpp"

namespace stochres {
namespace {

/// x' = q - (p + 1) x + x^2 y, y' = p x - x^2 y. It rests at (q, p / q), and has a Hopf point at p = 1 + q^2.
class Brusselator : public Ode {
 public:
  Brusselator() : Ode(Range(1, 4, 20)) {}

  void residual(const Vector& u, std::span<double> results) override {
    results[1] = (u[2] - u[0] * u[1]) * u[0];
    results[0] = q_ - u[0] - results[1];
  }
  void state_jacobian(const Vector& u, std::span<double> matrix) override {
    const double slope = u[2] - 2 * u[0] * u[1];
    std::ranges::copy(std::array{-1 - slope, slope, u[0] * u[0], -u[0] * u[0]}, matrix.begin());
  }
  [[nodiscard]] std::size_t size() const override { return 2; }
  void state_strides(std::span<const double> /*state*/, std::span<double> strides) const override {
    strides[0] = strides[1] = 0.1;
  }
  Vector initial_point(double parameter) override { return {1, 1, parameter}; }
  std::optional<Vector> main_point(double parameter) override { return Vector{q_, parameter / q_, parameter}; }
  std::vector<Vector> points_around(const Vector& /*guess*/) override { return {}; }
  void set_second(double parameter) override { q_ = parameter; }
  [[nodiscard]] bool is_remote(std::span<const double> state) const override { return std::abs(state[0]) > 1e3; }

 private:
  double q_ = 1;
};

/// With `restarts`, each step begins with a new equation and a diagram from bytes.
Diagram whole_diagram(bool restarts) {
  Diagram diagram;
  Brusselator ode;
  Brusselator of_plane;
  const DiagramPlan plan{.searches = 2, .orbits = OrbitRule{}, .plane = Plane{of_plane, Range(0.5, 1.5, 20), 1}};
  while (!diagram.advance(ode, plan)) {
    if (!restarts) continue;
    diagram = from_bytes<Diagram>(to_bytes(diagram));
    ode = of_plane = Brusselator();
  }
  return diagram;
}

TEST(AnyEquation, HasStatesOrbitsAndLoci) {
  const Diagram diagram = whole_diagram(false);
  const std::vector<Region> regions = regions_of(Brusselator(), diagram.states.branches, diagram.orbits.branches);
  ASSERT_EQ(regions.size(), 2U);
  EXPECT_NEAR(regions[1].low, 2, 1e-10);
  EXPECT_TRUE(regions[1].has_stable_orbit);
  ASSERT_EQ(diagram.orbits.branches.size(), 1U);
  ASSERT_EQ(diagram.loci.loci.size(), 1U);
  for (const LocusPoint& point : diagram.loci.loci.front().points) {
    EXPECT_NEAR(point.value(), 1 + point.u.back() * point.u.back(), 1e-9);
    EXPECT_EQ(point.criticality, Criticality::supercritical);
  }
}

TEST(AnyEquation, KeepsItsBitsThroughARestartAtEveryStep) {
  EXPECT_EQ(to_bytes(whole_diagram(true)), to_bytes(whole_diagram(false)));
}

}  // namespace
}  // namespace stochres

#include "moments/derivation.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <random>

#include "continuation/solvers/solvers.hpp"
#include "continuation/stationary/modes.hpp"
#include "model/units/all_equations.hpp"
#include "model/units/traced.hpp"
#include "moments/ensemble.hpp"
#include "support/trial_runs.hpp"

namespace stochres {
namespace {

Ensemble ensemble_of(const std::string& deck) {
  return Ensemble(study_of("study: moments\ntime: {dt: 1, duration: 1}\n" + deck).settings);
}

Vector scattered(std::size_t size, double low, double high, unsigned seed = 1) {
  std::mt19937 engine(seed);
  Vector values(size);
  for (double& x : values) x = std::uniform_real_distribution(low, high)(engine);
  return values;
}

/// Hasegawa's eight equations for s = 1, with alpha 0.3, beta 0.2, e 0.1, w 0.7 and the input 0.4.
Vector explicit_rates(const Vector& state, double units, bool is_published) {
  const double m1 = state[0], m2 = state[1], g11 = state[2], g12 = state[3], g22 = state[4];
  const double r11 = state[5], r12 = state[6], r22 = state[7];
  const double b = 0.015, c = 1, d = 0.003, alpha2 = 0.09, beta2 = 0.04, kappa = 0.7 * units / (units - 1);
  const double f0 = ((-0.5 * m1 + 0.55) * m1 - 0.05) * m1;
  const double f1 = (-1.5 * m1 + 1.1) * m1 - 0.05;
  const double a = f1 - 1.5 * g11;
  const double source = alpha2 * m1 * m1 + beta2;
  return {f0 + (-1.5 * m1 + 0.55) * g11 - c * m2 + alpha2 / 2 * m1 + 0.4,
          b * m1 - d * m2 + 0.1,
          2 * (a * g11 - c * g12) + 2 * kappa * (r11 - g11) + 2 * alpha2 * g11 + source,
          b * g11 + (a - d) * g12 - c * g22 + kappa * (r12 - g12) + alpha2 * g12 / 2,
          2 * (b * g12 - d * g22),
          2 * (a * r11 - c * r12) + alpha2 * (r11 + (is_published ? r11 : g11 / units)) + source / units,
          b * r11 + (a - d) * r12 - c * r22 + alpha2 * r12 / 2,
          2 * (b * r12 - d * r22)};
}

TEST(Derivation, GivesHasegawasEightEquations) {
  for (const bool is_published : {false, true}) {
    Ensemble ensemble =
        ensemble_of(fmt::format("closure: {}\nmodel: {{type: fhn-hasegawa, alpha: 0.3, beta: 0.2, e: 0.1}}\nnetwork: "
                                "{{N: 5, w: 0.7, normalize: N-1}}",
                                is_published ? "published" : "consistent"));
    ensemble.drive(0.4);
    for (unsigned seed = 0; seed < 10; ++seed) {
      const Vector state = scattered(8, -1, 1, seed);
      const Vector expected = explicit_rates(state, 5, is_published);
      Vector rates(8);
      ensemble.rates(state, rates);
      for (std::size_t i = 0; i < 8; ++i) EXPECT_NEAR(rates[i], expected[i], 1e-14) << i;
    }
  }
}

TEST(Derivation, HasAnExactJacobianAtTheRemovableSingularitiesOfHodgkinHuxley) {
  const Ensemble ensemble = ensemble_of("model: {type: hodgkin-huxley, area: 5, D: 1}\nnetwork: {N: 3, w: 0.5}");
  constexpr std::size_t n = 24;
  for (const double potential : {-40.0, -55.0, -65.0}) {
    Vector state = scattered(n, 0.1, 0.5);
    state[0] = potential;
    Vector matrix(n * n), above(n), below(n);
    ensemble.jacobian(state, matrix);
    for (std::size_t column = 0; column < n; ++column) {
      Vector moved = state;
      moved[column] += 1e-4;
      ensemble.rates(moved, above);
      moved[column] -= 2e-4;
      ensemble.rates(moved, below);
      for (std::size_t row = 0; row < n; ++row) {
        const double difference = (above[row] - below[row]) / 2e-4;
        EXPECT_NEAR(matrix[column * n + row], difference, 1e-6 * (1 + std::abs(difference)));
      }
    }
  }
}

template <class E>
void expect_own_correction() {
  std::vector<Expr> symbols;
  for (std::size_t i = 0; i < constant_count<E>; ++i) symbols.push_back(Sde::constant(i));
  for (std::size_t i = 0; i < E::variables; ++i) symbols.push_back(Sde::variable(i));
  Evaluator evaluator(trace<E>().correction(), symbols);
  for (const double first : {-0.7, 0.0, 0.4}) {
    Vector values = scattered(symbols.size(), 0.5, 2);
    values[constant_count<E>] = first;
    if constexpr (std::is_same_v<E, FhnHasegawa<true>>) values[constant_count<E> - 1] = 1;  // it serves s = 1 alone
    std::array<double, E::variables> state{}, derived{}, own{};
    std::copy_n(values.begin() + constant_count<E>, E::variables, state.begin());
    evaluator.evaluate(values, derived);
    if constexpr (E::multiplicative) {
      own = E::correction(gather_constants<E, double>([&](std::size_t i) { return values[i]; }), state, {});
    }
    for (std::size_t i = 0; i < E::variables; ++i) EXPECT_NEAR(derived[i], own[i], 1e-14) << E::type().name;
  }
}

TEST(Derivation, StratonovichsDriftEqualsEachModelsOwnCorrection) {
  for_each_equations([]<class E>(std::size_t /*index*/) { expect_own_correction<E>(); });
}

// With K = kappa (X - x), the mean of K x is kappa (rho - gamma), and that of K^2 is kappa^2 (gamma - rho).
TEST(Derivation, LetsTheCouplingEnterInAnyWay) {
  const Expr x = Sde::variable(0), k = Sde::coupling();
  MomentEquations equations({.drift = {k * x + 10 * k * k}}, 0, {.variables = 1, .is_network = true});
  Vector rates(3);
  equations.evaluate(MomentEquations::Part::rates, {{2, 0.1}}, Vector{7, 5, 1}, rates);
  EXPECT_DOUBLE_EQ(rates[0], 2 * (1 - 5) + 10 * 4 * (5 - 1));
}

TEST(Derivation, IsSharedBetweenPoints) {
  const Sde sde = trace<DoubleWell<false>>();
  EXPECT_EQ(&MomentEquations::of(sde, 2, {1}), &MomentEquations::of(trace<DoubleWell<false>>(), 2, {1}));
  EXPECT_NE(&MomentEquations::of(sde, 2, {1}), &MomentEquations::of(sde, 2, {1, true}));
}

TEST(Modes, WithoutNoiseTheirSumsAreTheEigenvaluesOfAllEquations) {
  const Ensemble ensemble = ensemble_of("model: fhn-kanamaru\nnetwork: {N: 4, w: 0.3}");
  const Vector state{0.8, 0.1, 0, 0, 0, 0, 0, 0};
  const std::vector<Eigenvalue> sums = ensemble.means_only().modes(state).value().all;
  const std::vector<Eigenvalue> direct = ensemble.modes(state).value().all;
  ASSERT_EQ(sums.size(), direct.size());
  for (const Eigenvalue& each : direct) {
    EXPECT_TRUE(std::ranges::any_of(sums, [&](const Eigenvalue& sum) {
      return std::hypot(sum.real - each.real, sum.imaginary - each.imaginary) < 1e-11;
    }));
  }
}

}  // namespace
}  // namespace stochres

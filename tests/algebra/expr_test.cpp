#include "algebra/expr.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "algebra/calculus.hpp"
#include "algebra/evaluator.hpp"
#include "algebra/sde.hpp"

namespace stochres {
namespace {

const Expr x = Sde::variable(0);
const Expr p = Sde::constant(0);

double value_at(Expr f, double at_x, double at_p = 0) {
  Evaluator tape({&f, 1}, {&x, 1}, {&p, 1});
  tape.set_parameters({&at_p, 1});
  double result = 0;
  tape.evaluate({&at_x, 1}, {&result, 1});
  return result;
}

Expr derivative_of_order(Expr f, int order) {
  return order == 0 ? f : derivative_of_order(derivative(f, x), order - 1);
}

TEST(Expr, SharesNodesAndDropsZerosAndOnes) {
  EXPECT_EQ(x * p + 1, 1 + p * x);
  EXPECT_NE(x - p, p - x);
  EXPECT_EQ((x + 0) * 1 / 1 - 0 * p, x);
  EXPECT_TRUE((Expr(1) / 4 + sqrt(Expr(4))).is(2.25));
  EXPECT_EQ(pow(x, 3), x * x * x);
  const std::array outputs{exp(x * p), x * p};
  EXPECT_EQ(nodes_of(outputs).size(), 4U);
  EXPECT_EQ(nodes_of(outputs).back(), outputs[0]);
}

TEST(Expr, SubstitutesAllAtOnce) {
  EXPECT_EQ(substituted(std::array{x / p}, std::array{x, p}, std::array{p, x}).front(), p / x);
  EXPECT_TRUE(depends_on(std::array{sin(x) + 1}, x));
  EXPECT_FALSE(depends_on(std::array{sin(x) + 1}, p));
}

TEST(Evaluator, EvaluatesParametersOnce) {
  EXPECT_EQ(Evaluator(std::array{exp(p * p) * x}, {&x, 1}, {&p, 1}).size(), 1U);
  EXPECT_DOUBLE_EQ(value_at(exp(p * p) * x - pow(x, -2), 2, 3), std::exp(9.0) * 2 - 0.25);
}

TEST(Derivative, AgreesWithDifferencesForEveryOperation) {
  const Expr u = x * x + p;
  for (const Expr f : {-u, exp(u), log(u), sqrt(u), abs(x * u), sin(u), cos(u), tanh(u), step(x) * u, u - x, x / u,
                       min(x * p, u - 2), max(x * p, u - 2), pow(u, p), pow(u, x), pow(abs(x * u), p),
                       odd_power(x * u, p), odd_power(x, u), linoid(x * u, 0)}) {
    for (const double at : {-1.7, -0.4, 0.6, 1.9}) {
      for (int order = 0; order < 4; ++order) {
        const Expr g = derivative_of_order(f, order);
        const double h = 1e-5;
        const double difference = (value_at(g, at + h, 1.3) - value_at(g, at - h, 1.3)) / (2 * h);
        EXPECT_NEAR(value_at(derivative(g, x), at, 1.3), difference, 1e-6 * (1 + std::abs(difference)))
            << "operation " << static_cast<int>(f.op()) << ", order " << order << ", at " << at;
      }
    }
  }
}

TEST(Derivative, OfLinoidIsSmoothAndHasBernoullisNumbersAtZero) {
  const std::array bernoulli{1.0, 0.5, 1.0 / 6, 0.0, -1.0 / 30, 0.0, 1.0 / 42, 0.0};
  for (int order = 0; order < 8; ++order) {
    EXPECT_NEAR(linoid_derivative(0, order), bernoulli.at(order), 1e-15);
    for (const double seam : {-2.0, 2.0}) {
      EXPECT_NEAR(linoid_derivative(seam, order), linoid_derivative(std::nextafter(seam, 0.0), order), 1e-13);
    }
    EXPECT_EQ(linoid_derivative(-1000, order), 0);
  }
  EXPECT_NEAR(linoid_derivative(-30, 0) * std::expm1(30.0), 30, 1e-13);
}

TEST(Derivative, OfSquaredNoiseIsFiniteAtZeroWhereItExists) {
  const Expr q = square(3 * odd_power(x, p));
  for (const double s : {0.0, 0.5, 1.0, 1.5, 2.0, 2.2}) {
    for (int order = 0; order <= 4; ++order) EXPECT_TRUE(std::isfinite(value_at(derivative_of_order(q, order), 0, s)));
  }
  EXPECT_EQ(value_at(derivative_of_order(q, 2), 0, 1), 18);
  EXPECT_TRUE(std::isinf(value_at(derivative_of_order(q, 2), 0, 0.75)));
  EXPECT_EQ(value_at(derivative_of_order(square(p * odd_power(x, 0.75)), 2), 0, 0), 0);
  EXPECT_EQ(value_at(derivative(square(sqrt(p * x) / 2), x), 0, 8), 2);
}

TEST(Sde, StratonovichsGeometricMotionGainsHalfItsVariance) {
  const Sde sde{.drift = {-x}, .noise = {p * x, 5}, .driven_by = {0, 0}, .is_stratonovich = true};
  EXPECT_DOUBLE_EQ(value_at(sde.ito_drift().front(), 2, 3), -2 + 9.0 / 2 * 2);
  EXPECT_DOUBLE_EQ(value_at(sde.diffusion().front(), 2, 3), 36 + 25);
}

}  // namespace
}  // namespace stochres

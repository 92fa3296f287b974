#include "algebra/operations.hpp"

#include <array>
#include <numbers>
#include <stdexcept>

namespace stochres {
namespace {

constexpr std::size_t linoid_orders = 8;
/// The series converges below 2 pi, and the closed form cancels near 0.
constexpr double series_reach = 2;
constexpr std::size_t series_terms = 24;

using LinoidSeries = std::array<std::array<double, series_terms>, linoid_orders>;

/// Apart from x / 2 the function is even, with the coefficients B_n / n!. Row k holds the terms of the k-th derivative
/// in powers of x^2, after a factor x where k is odd.
LinoidSeries linoid_series() {
  LinoidSeries series{};
  for (std::size_t order = 0; order < linoid_orders; ++order) {
    for (std::size_t term = 0; term < series_terms; ++term) {
      const std::size_t half = term + (order + 1) / 2;
      const auto n = static_cast<double>(2 * half);
      double c = half == 0 ? 1 : (half % 2 == 0 ? -2 : 2) * std::riemann_zeta(n) / std::pow(2 * std::numbers::pi, n);
      for (std::size_t k = 0; k < order; ++k) c *= n - static_cast<double>(k);
      series[order][term] = c;
    }
  }
  return series;
}

double even_part_derivative(double x, std::size_t order) {
  static const LinoidSeries series = linoid_series();
  double sum = 0;
  for (std::size_t term = series_terms; term-- > 0;) sum = sum * (x * x) + series[order][term];
  return order % 2 == 0 ? sum : sum * x;
}

/// Of M(y) = y / (exp(y) - 1) for y > 0, by Leibniz's rule on M (1 - exp(-y)) = y exp(-y), with signs (-1)^k left out.
double tail_derivative(double y, std::size_t order) {
  const double ratio = 1 / std::expm1(y);
  std::array<double, linoid_orders> m{};
  for (std::size_t k = 0; k <= order; ++k) {
    double sum = y - static_cast<double>(k);
    double binomial = 1;
    for (std::size_t j = 1; j <= k; ++j) {
      binomial *= static_cast<double>(k + 1 - j) / static_cast<double>(j);
      sum += binomial * m[k - j];
    }
    m[k] = sum * ratio;
  }
  return m[order];
}

}  // namespace

double linoid_derivative(double x, int order) {
  const auto k = static_cast<std::size_t>(order);
  if (k >= linoid_orders) throw std::logic_error("linoid has no derivative of this order");
  const double linear = k == 0 ? x : static_cast<double>(k == 1);
  if (std::abs(x) < series_reach) return linear / 2 + even_part_derivative(x, k);
  if (x < 0) return tail_derivative(-x, k);
  return linear + (k % 2 == 0 ? 1 : -1) * tail_derivative(x, k);
}

}  // namespace stochres

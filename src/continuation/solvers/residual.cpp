#include "continuation/solvers/residual.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace stochres {

bool is_solution(std::span<const double> x, std::span<const double> residual, std::span<const double> jacobian,
                 double tolerance) {
  const std::size_t n = x.size();
  const double length = std::sqrt(std::inner_product(x.begin(), x.end(), x.begin(), 0.0));
  if (!std::isfinite(length)) return false;
  // At a branch point a whole row may be rounding, and elimination passes the rounding of the others on to it.
  double rounding = 0;
  for (const double entry : jacobian) rounding = std::max(rounding, 1e-15 * std::abs(entry));
  for (std::size_t row = 0; row < n; ++row) {
    double slope = 0;
    for (std::size_t column = 0; column < n; ++column) slope += std::abs(jacobian[column * n + row]);
    const double size = std::abs(residual[row]);
    const bool is_explained = size == 0 || (std::isfinite(size) && size <= (tolerance * slope + rounding) * length);
    if (!is_explained) return false;
  }
  return true;
}

bool are_eigenvalues(std::span<const std::complex<double>> values, std::span<const double> matrix) {
  constexpr double tolerance = 1e-6;  // of the largest entry, for each eigenvalue
  const std::size_t n = values.size();
  double largest = 0;
  for (const double entry : matrix) largest = std::max(largest, std::abs(entry));
  const double scale = std::isnormal(largest) ? 1 / largest : 1;
  std::complex<double> first;
  std::complex<double> second;
  for (std::size_t i = 0; i < n; ++i) {
    const std::complex<double> value = scale * values[i];
    first += value - scale * matrix[i * n + i];
    second += value * value;
    for (std::size_t j = 0; j < n; ++j) second -= (scale * matrix[i * n + j]) * (scale * matrix[j * n + i]);
  }
  return std::abs(first) + std::abs(second) <= tolerance * static_cast<double>(n);
}

}  // namespace stochres

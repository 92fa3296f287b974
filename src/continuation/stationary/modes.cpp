#include "continuation/stationary/modes.hpp"

#include <functional>

#include "continuation/solvers/solvers.hpp"

namespace stochres {
namespace {

/// Of the norm. Rounding moves a simple eigenvalue by about 1e-16, and splits a double one by the root of that.
constexpr double real_rounding = 1e-14;
constexpr double imaginary_rounding = 1e-6;

/// Scales the unknowns by powers of two until rows and columns have like sums, as Parlett and Reinsch do. That keeps
/// the eigenvalues and makes their errors independent of the variables' units. SLEPc's dense solver does not.
void balance(Vector& matrix, std::size_t n) {
  constexpr int sweeps = 3;
  for (std::size_t step = 0, unchanged = 0; step < sweeps * n && unchanged < n; ++step, ++unchanged) {
    const std::size_t i = step % n;
    double column = 0;
    double row = 0;
    for (std::size_t j = 0; j < n; ++j) {
      column += j == i ? 0 : std::abs(matrix[i * n + j]);
      row += j == i ? 0 : std::abs(matrix[j * n + i]);
    }
    if (!std::isnormal(row / column) || (row < 4 * column && column <= 2 * row)) continue;
    unchanged = 0;
    const double factor = std::ldexp(1.0, std::ilogb(row / column) / 2);
    for (std::size_t j = 0; j < n; ++j) {
      matrix[i * n + j] *= factor;
      matrix[j * n + i] *= 1 / factor;
    }
  }
}

}  // namespace

std::optional<Modes> Modes::of(Vector jacobian, std::size_t size) {
  balance(jacobian, size);
  const auto found = eigenvalues_of(jacobian, size);
  if (!found) return {};
  Modes modes;
  for (const double entry : jacobian) modes.norm = std::max(modes.norm, std::abs(entry));
  modes.values.reserve(size);
  for (const std::complex<double>& value : *found) modes.values.push_back({value.real(), value.imag()});
  std::ranges::sort(modes.values, std::greater{});
  modes.all = modes.values;
  return modes;
}

double Modes::growth(std::size_t k) const { return values[k].real - real_rounding * norm; }

double Modes::frequency(std::size_t k) const {
  const double omega = std::abs(values[k].imaginary);
  return omega > imaginary_rounding * norm ? omega : 0;
}

double Modes::least_modulus() const {
  double least = INFINITY;
  for (const Eigenvalue& each : values)
    least = std::min(least, each.real * each.real + each.imaginary * each.imaginary);
  return std::sqrt(least);
}

std::size_t Modes::unstable() const {
  std::size_t count = 0;
  while (count < values.size() && growth(count) > 0) ++count;
  return count;
}

}  // namespace stochres

#include "moments/modes.hpp"

#include <functional>

#include "moments/solvers.hpp"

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

[[nodiscard]] bool add_modes(Vector matrix, std::size_t n, bool with_sums, bool are_of_means, Modes& modes) {
  balance(matrix, n);
  const auto found = eigenvalues_of(matrix, n);
  if (!found) return false;
  for (const double entry : matrix) modes.norm = std::max(modes.norm, std::abs(entry));
  for (std::size_t i = 0; i < n; ++i) {
    modes.values.push_back({(*found)[i].real(), (*found)[i].imag()});
    if (are_of_means) modes.all.push_back(modes.values.back());
    for (std::size_t j = 0; with_sums && j <= i; ++j) {
      const std::complex<double> sum = (*found)[i] + (*found)[j];
      modes.all.push_back({sum.real(), sum.imag()});
    }
  }
  return true;
}

}  // namespace

std::optional<Modes> Modes::at(const Ensemble& ensemble, std::span<const double> state) {
  const Form& form = ensemble.form();
  const std::size_t n = form.size();
  Modes modes;
  modes.values.reserve(n);
  modes.all.reserve(n);
  Vector matrix(n * n);
  ensemble.jacobian(state, matrix);
  if (!add_modes(matrix, n, !form.has_covariances, true, modes)) return {};
  if (!form.has_covariances && form.is_network) {
    ensemble.transverse_jacobian(state, matrix);
    if (!add_modes(matrix, n, true, false, modes)) return {};
  }
  std::ranges::sort(modes.values, std::greater{});
  std::ranges::sort(modes.all, std::greater{});
  return modes;
}

double Modes::growth(std::size_t k) const { return values[k].real - real_rounding * norm; }

double Modes::frequency(std::size_t k) const {
  const double omega = std::abs(values[k].imaginary);
  return omega > imaginary_rounding * norm ? omega : 0;
}

std::size_t Modes::unstable() const {
  std::size_t count = 0;
  while (count < values.size() && growth(count) > 0) ++count;
  return count;
}

}  // namespace stochres

// The eigenvalues of a stationary state.
#pragma once

#include <optional>
#include <span>

#include "core/archive.hpp"
#include "moments/ensemble.hpp"

namespace stochres {

struct Eigenvalue {
  double real = 0;
  double imaginary = 0;

  auto operator<=>(const Eigenvalue&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
  void archive(Archive& io) { io(real, imaginary); }
};

/// The eigenvalues that decide on stability. At zero variance these are the modes of the units, together and apart:
/// the eigenvalues of the covariances are their sums, and would cross the axis along with them.
struct Modes {
  std::vector<Eigenvalue> values;  ///< by falling real part
  std::vector<Eigenvalue> all;     ///< those of the moment equations, likewise
  double norm = 0;                 ///< of the balanced Jacobian, against which rounding is measured

  static std::optional<Modes> at(const Ensemble& ensemble, std::span<const double> state);

  /// The real part of the k-th, less what rounding may have added.
  [[nodiscard]] double growth(std::size_t k) const;
  /// The angular frequency of the k-th; 0 if it is real, or a double real one that rounding has split.
  [[nodiscard]] double frequency(std::size_t k) const;
  [[nodiscard]] std::size_t unstable() const;

  void archive(Archive& io) { io(values, all, norm); }
};

}  // namespace stochres

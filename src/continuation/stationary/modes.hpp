// The eigenvalues of a stationary state.
#pragma once

#include <optional>
#include <span>

#include "continuation/solvers/solvers.hpp"
#include "core/archive.hpp"

namespace stochres {

struct Eigenvalue {
  double real = 0;
  double imaginary = 0;

  auto operator<=>(const Eigenvalue&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
  void archive(Archive& io) { io(real, imaginary); }
};

struct Modes {
  std::vector<Eigenvalue> values;  ///< those that decide on stability, by falling real part
  std::vector<Eigenvalue> all;     ///< with any that follow from them, likewise
  double norm = 0;                 ///< of the balanced Jacobian, against which rounding is measured

  /// Nothing if the solver fails.
  static std::optional<Modes> of(Vector jacobian, std::size_t size);

  /// The real part of the k-th, less what rounding may have added.
  [[nodiscard]] double growth(std::size_t k) const;
  /// The angular frequency of the k-th; 0 if it is real, or a double real one that rounding has split.
  [[nodiscard]] double frequency(std::size_t k) const;
  [[nodiscard]] std::size_t unstable() const;
  [[nodiscard]] double least_modulus() const;

  void archive(Archive& io) { io(values, all, norm); }
};

}  // namespace stochres

// What counts as a small change of a state. Variances span ten decades, so each is judged against its own size.
#pragma once

#include <span>

#include "moments/moment_layout.hpp"

namespace stochres {

class StateScale {
 public:
  /// A variable's size in `rest` is taken as typical of it; 1 stands in for 0.
  StateScale(const MomentLayout& layout, const Vector& rest);

  [[nodiscard]] StateScale means_only() const { return {layout_.means_only(), typical_}; }

  /// The size of a variable in a state: its mean, and no less than is typical.
  [[nodiscard]] double size(std::span<const double> state, std::size_t variable) const;
  /// For each unknown, the most that it should change in one step along a curve.
  [[nodiscard]] Vector strides(std::span<const double> state) const;
  /// Whether gamma, rho and gamma - rho are positive semi-definite, up to the error of a solution.
  [[nodiscard]] bool is_physical(std::span<const double> state) const;
  /// Sets covariances to 0 that are no more than the error of a solution, and would give a synchrony at random.
  void drop_rounding(std::span<double> state) const;
  /// Whether a curve that gets here is on its way to infinity.
  [[nodiscard]] bool is_remote(std::span<const double> state) const;

 private:
  /// The largest entry of a covariance matrix, in units of the variables' sizes.
  [[nodiscard]] double largest_entry(std::span<const double> state, std::size_t matrix) const;
  /// The same, but never negligible.
  [[nodiscard]] double magnitude(std::span<const double> state, std::size_t matrix) const;

  MomentLayout layout_;
  Vector typical_;
};

}  // namespace stochres

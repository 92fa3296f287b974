// What counts as a small change of a state. Variances span ten decades, so each is judged against its own size.
#pragma once

#include <span>

#include "continuation/ode.hpp"
#include "continuation/stationary/natural_lengths.hpp"
#include "moments/ensemble.hpp"

namespace stochres {

class StateScale {
 public:
  /// A variable's size in the model's own start is taken as typical of it; 1 stands in for 0.
  explicit StateScale(const Ensemble& ensemble);

  [[nodiscard]] StateScale means_only() const;
  /// Given the natural_lengths() at some points. Typical sizes come within a factor of them. A variable that lies many
  /// lengths from 0 is measured from the first point, and its size does not outgrow its length among the points.
  [[nodiscard]] StateScale fitted(const std::vector<Vector>& points, const std::vector<NaturalLength>& lengths) const;

  [[nodiscard]] const Vector& typical() const { return typical_; }
  /// The size of a variable in a state: its mean, and no less than is typical. An angle always has its typical one.
  [[nodiscard]] double size(std::span<const double> state, std::size_t variable) const;
  /// For each unknown, the most that it should change in one step along a curve.
  void strides(std::span<const double> state, std::span<double> strides) const;
  [[nodiscard]] Vector strides(std::span<const double> state) const;
  /// Whether gamma, rho and gamma - rho are positive semi-definite, up to the relative error of the state.
  [[nodiscard]] bool is_physical(std::span<const double> state, double error = state_error) const;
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
  Vector origin_;
  Vector periods_;
  Vector reach_;    ///< from the origin, of the points that it was fitted to
  Vector largest_;  ///< the size within that reach
};

}  // namespace stochres

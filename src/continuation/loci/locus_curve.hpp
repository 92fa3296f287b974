// The folds or the Hopf points of an equation as a curve in two parameters. Its unknowns are the state, a critical
// vector v, for Hopf points the squared frequency kappa, and the parameters. Beside f = 0 the equations are J v = 0 or
// (J² + kappa) v = 0, and those that pin v down. The latter stay regular where the frequency vanishes.
#pragma once

#include "continuation/matrices.hpp"

namespace stochres {

class LocusCurve : public DenseCurve {
 public:
  /// The unit of J and of the frequency is this share of the norm of J at the anchor.
  LocusCurve(Ode& ode, const Range& second, bool is_hopf, double rate_share);

  /// From a state with both parameters. v is left to anchor().
  [[nodiscard]] Vector unknowns(const Vector& point, double frequency) const;
  /// Sets v, and pins it down near there until the next call. Must precede all else.
  void anchor(Vector& u);
  /// Sets v to 0 in a change of the unknowns.
  [[nodiscard]] Vector without_vector(Vector change) const;

  void residual(const Vector& u, std::span<double> results) override;
  void state_jacobian(const Vector& u, std::span<double> matrix) override;
  [[nodiscard]] Vector strides(const Vector& u) const override;

  /// The state and the first parameter. The equation takes on the second.
  Vector ode_point(const Vector& u);
  [[nodiscard]] double frequency(const Vector& u) const;
  /// These change their signs at a Bogdanov-Takens point, and on a curve of folds at a cusp.
  double double_zero_test(const Vector& u);
  double cusp_test(const Vector& u);

 private:
  [[nodiscard]] Eigen::Map<const Eigen::VectorXd> critical_vector(const Vector& u) const { return {&u[n_], size_}; }
  Matrix singular_matrix(const Vector& u);
  Eigen::VectorXd left_vector(const Vector& u);

  Ode& ode_;
  std::size_t n_;
  Eigen::Index size_;
  bool is_hopf_;
  double rate_share_;
  double rate_ = 1;
  Vector scale_;  ///< the strides at the anchor
  Matrix right_;  ///< the null space there, which begins with v
  Eigen::VectorXd left_;
};

}  // namespace stochres

// The solutions of n equations in n + 1 unknowns, few enough for a dense Jacobian.
#pragma once

#include "continuation/curve.hpp"

namespace stochres {

class DenseCurve : public Curve {
 public:
  using Curve::Curve;

  virtual void residual(const Vector& u, std::span<double> results) = 0;
  /// By the first n unknowns, and by the last.
  virtual void state_jacobian(const Vector& u, std::span<double> matrix) = 0;
  /// A difference by default. No solution depends on it.
  virtual void parameter_slope(const Vector& u, std::span<double> results);

  std::optional<Vector> correct(const Vector& guess, const Vector& direction, const Vector& strides,
                                double reach) final;
  std::optional<Vector> tangent_at(const Vector& u, const Vector& direction, const Vector& strides) final;
  /// Of the equations, and in the last row of the plane across `direction`; in strides, column by column.
  Vector bordered_jacobian(const Vector& u, const Vector& direction, const Vector& strides);

 private:
  Vector nudged_;
  Vector shifted_;
};

}  // namespace stochres

// The Jacobian of an equation and its derivatives as Eigen's matrices, with the variables counted in strides.
#pragma once

#include <Eigen/Core>

#include "continuation/ode.hpp"

namespace stochres {

using Matrix = Eigen::MatrixXd;

Matrix square_matrix(const Vector& columns);
Matrix scaled_jacobian(Ode& ode, const Vector& u, const Vector& strides);

/// The first and the second derivative of the scaled Jacobian along a direction, by differences of the fourth order.
struct JacobianSlopes {
  JacobianSlopes(Ode& ode, const Vector& u, const Vector& strides, const Eigen::VectorXd& direction, double step);

  Matrix first;
  Matrix second;
};

/// In strides. Either error of such a difference is then about 1e-8 or less.
inline constexpr double slope_step = 0.02;

/// The right singular vectors of the smallest singular values, as columns.
Matrix null_space(const Matrix& matrix, Eigen::Index dimensions);

}  // namespace stochres

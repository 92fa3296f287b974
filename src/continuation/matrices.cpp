#include "continuation/matrices.hpp"

#include <Eigen/SVD>

namespace stochres {

Matrix square_matrix(const Vector& columns) {
  const auto n = static_cast<Eigen::Index>(std::lround(std::sqrt(columns.size())));
  return Eigen::Map<const Matrix>(columns.data(), n, n);
}

Matrix scaled_jacobian(Ode& ode, const Vector& u, const Vector& strides) {
  const std::size_t n = ode.size();
  Vector entries(n * n);
  ode.state_jacobian(u, entries);
  for (std::size_t i = 0; i < entries.size(); ++i) entries[i] *= strides[i / n] / strides[i % n];
  return square_matrix(entries);
}

JacobianSlopes::JacobianSlopes(Ode& ode, const Vector& u, const Vector& strides, const Eigen::VectorXd& direction,
                               double step) {
  const auto at = [&](double steps) {
    Vector beside = u;
    for (std::size_t i = 0; i < ode.size(); ++i) beside[i] += steps * step * strides[i] * direction.data()[i];
    return scaled_jacobian(ode, beside, strides);
  };
  const Matrix middle = at(0);
  const Matrix ahead = at(1) - middle;
  const Matrix behind = at(-1) - middle;
  const Matrix far_ahead = at(2) - middle;
  const Matrix far_behind = at(-2) - middle;
  first = (8 * (ahead - behind) - (far_ahead - far_behind)) / (12 * step);
  second = (16 * (ahead + behind) - (far_ahead + far_behind)) / (12 * step * step);
}

Matrix null_space(const Matrix& matrix, Eigen::Index dimensions) {
  if (!matrix.allFinite()) return Matrix::Constant(matrix.cols(), dimensions, NAN);
  return Eigen::JacobiSVD<Matrix, Eigen::NoQRPreconditioner>(matrix, Eigen::ComputeFullV)
      .matrixV()
      .rightCols(dimensions);
}

}  // namespace stochres

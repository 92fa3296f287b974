#include "continuation/stationary/hopf.hpp"

#include <Eigen/LU>

#include "continuation/matrices.hpp"

namespace stochres {
namespace {

using Complex = std::complex<double>;
using ComplexMatrix = Eigen::MatrixXcd;
using ComplexVector = Eigen::VectorXcd;

ComplexMatrix shifted(const Matrix& matrix, Complex shift) {
  return matrix.cast<Complex>() - shift * ComplexMatrix::Identity(matrix.rows(), matrix.cols());
}

/// By inverse iteration. The shift is a little off, or the matrix could be singular.
ComplexVector eigenvector(const Matrix& matrix, double omega) {
  const Eigen::PartialPivLU<ComplexMatrix> lu(shifted(matrix, {1e-11 * std::abs(omega), omega}));
  ComplexVector x(matrix.rows());
  for (Eigen::Index i = 0; i < x.size(); ++i) x[i] = std::polar(1.0, std::sqrt(2.0 + 3 * static_cast<double>(i * i)));
  for (int round = 0; round < 3; ++round) x = lu.solve(x).normalized().eval();
  return x;
}

}  // namespace

// Kuznetsov, "Elements of Applied Bifurcation Theory", gives the formula. The Jacobian is exact, and its slopes along
// the two axes of the orbit give all the second and third derivatives that the formula needs.
std::optional<HopfMode> HopfMode::at(Ode& ode, const Vector& u, double omega) {
  const Vector strides = ode.strides(u);
  const Matrix A = scaled_jacobian(ode, u, strides);
  const ComplexVector q = eigenvector(A, omega);
  if (!((shifted(A, {0, omega}) * q).norm() < 1e-4 * omega)) return {};
  ComplexVector p = eigenvector(A.transpose(), -omega);
  p /= std::conj(p.dot(q));

  const Eigen::PartialPivLU<ComplexMatrix> steady(shifted(A, 0));
  const Eigen::PartialPivLU<ComplexMatrix> harmonic(shifted(A, {0, 2 * omega}));
  double terms = 0;
  const auto coefficient = [&](double step) {
    const JacobianSlopes real(ode, u, strides, q.real(), step);
    const JacobianSlopes imaginary(ode, u, strides, q.imag(), step);
    const ComplexMatrix B = real.first.cast<Complex>() + Complex(0, 1) * imaginary.first.cast<Complex>();
    const ComplexMatrix C = (real.second + imaginary.second).cast<Complex>();
    const ComplexVector offset = steady.solve(B * q.conjugate());
    const ComplexVector overtone = harmonic.solve(B * q);
    const Eigen::Vector3cd parts(p.dot(C * q), -2.0 * p.dot(B * offset), -p.dot(B.conjugate() * overtone));
    terms = parts.cwiseAbs().sum() / (2 * omega);
    return parts.sum().real() / (2 * omega);
  };
  // The equations may bend faster here than the strides suggest.
  HopfMode mode{.error = INFINITY};
  const double sensitivity = p.cwiseAbs().dot(A.cwiseAbs() * q.cwiseAbs()) / omega;
  for (const double step : {slope_step, slope_step / 8, slope_step / 64, slope_step / 512}) {
    const double lyapunov = coefficient(step);
    const double truncation = std::abs(coefficient(2 * step) - lyapunov);
    const double rounding = 1e-14 * sensitivity / (step * step) + 1e-8 * terms;
    if (const double error = 2 * truncation + rounding; error < mode.error)
      mode = {.lyapunov = lyapunov, .error = error};
    if (truncation < 100 * rounding) break;
  }
  for (std::size_t i = 0; i < ode.size(); ++i) {
    mode.cosine.push_back(q.data()[i].real() * strides[i]);
    mode.sine.push_back(-q.data()[i].imag() * strides[i]);
  }
  return mode;
}

Criticality HopfMode::criticality() const {
  if (!(std::abs(lyapunov) > error)) return Criticality::none;
  return lyapunov > 0 ? Criticality::subcritical : Criticality::supercritical;
}

}  // namespace stochres

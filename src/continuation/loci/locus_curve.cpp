#include "continuation/loci/locus_curve.hpp"

#include "core/options.hpp"

namespace stochres {
namespace {

constexpr double vector_stride = 0.3;
/// Of kappa, as a share of itself, and at least.
constexpr double kappa_stride = 0.2;
constexpr double least_kappa_stride = 0.005;
/// In strides. The Jacobian of these equations only steers Newton's method, so differences will do.
constexpr double locus_difference = 1e-6;

}  // namespace

LocusCurve::LocusCurve(Ode& ode, const Range& second, bool is_hopf, double rate_share)
    : DenseCurve({ode.range(), second}),
      ode_(ode),
      n_(ode.size()),
      size_(static_cast<Eigen::Index>(n_)),
      is_hopf_(is_hopf),
      rate_share_(rate_share) {}

Vector LocusCurve::unknowns(const Vector& point, double frequency) const {
  Vector u = point;
  u.insert(u.end() - 2, n_, 0);
  if (is_hopf_) u.insert(u.end() - 2, frequency * frequency);
  return u;
}

Vector LocusCurve::without_vector(Vector change) const {
  std::fill_n(&change[n_], n_, 0);
  return change;
}

Vector LocusCurve::ode_point(const Vector& u) {
  ode_.set_second(u.back());
  Vector point(u.data(), u.data() + n_ + 1);
  point.back() = u[u.size() - 2];
  return point;
}

double LocusCurve::frequency(const Vector& u) const { return is_hopf_ ? std::sqrt(std::max(0.0, u[2 * n_])) : 0; }

Matrix LocusCurve::singular_matrix(const Vector& u) {
  Matrix jacobian = scaled_jacobian(ode_, ode_point(u), scale_) / rate_;
  if (!is_hopf_) return jacobian;
  return jacobian * jacobian + u[2 * n_] / (rate_ * rate_) * Matrix::Identity(size_, size_);
}

void LocusCurve::anchor(Vector& u) {
  scale_ = ode_.strides(ode_point(u));
  // At a double zero eigenvalue the balanced norm may vanish.
  const double norm = std::max(ode_.modes(ode_point(u)).value_or(Modes{}).norm, is_hopf_ ? 0 : ode_.typical_rate);
  rate_ = n_ > 1 && norm > 0 ? rate_share_ * norm : 1;
  const Matrix matrix = singular_matrix(u);
  right_ = null_space(matrix, is_hopf_ ? 2 : 1);
  if (!is_hopf_) left_ = null_space(matrix.transpose(), 1);
  std::copy_n(right_.data(), n_, &u[n_]);
}

// DenseCurve takes each equation to be in the unit of the unknown in its place.
void LocusCurve::residual(const Vector& u, std::span<double> results) {
  if (!ranges.back().contains(u.back())) {
    std::ranges::fill(results, undefined);
    return;
  }
  ode_.residual(ode_point(u), results.first(n_));
  for (double& each : results.first(n_)) each /= rate_;
  const Eigen::VectorXd image = singular_matrix(u) * critical_vector(u);
  std::copy_n(image.data(), n_, &results[n_]);
  results.back() = (right_.col(0).dot(critical_vector(u)) - 1) * ranges.front().step;
  if (is_hopf_) results[2 * n_] = right_.col(1).dot(critical_vector(u)) * rate_ * rate_;
}

void LocusCurve::state_jacobian(const Vector& u, std::span<double> matrix) {
  const std::size_t count = u.size() - 1;
  const Vector steps = strides(u);
  Vector here(count);
  residual(u, here);
  for (std::size_t column = 0; column < count; ++column) {
    Vector beside = u;
    beside[column] =
        column + 1 < count ? u[column] + locus_difference * steps[column] : ranges.front().nudged(u[column]);
    const std::span slopes = matrix.subspan(column * count, count);
    residual(beside, slopes);
    for (std::size_t row = 0; row < count; ++row)
      slopes[row] = (slopes[row] - here[row]) / (beside[column] - u[column]);
  }
}

Vector LocusCurve::strides(const Vector& u) const {
  Vector strides(u.size(), vector_stride);
  ode_.state_strides(u, strides);
  if (is_hopf_) strides[2 * n_] = std::max(kappa_stride * std::abs(u[2 * n_]), least_kappa_stride * rate_ * rate_);
  const double coarseness = ode_.parameter_stride(ode_.is_physical(u, state_error)) / ode_.range().step;
  strides[u.size() - 2] = coarseness * ranges.front().step;
  strides.back() = coarseness * ranges.back().step;
  return strides;
}

Eigen::VectorXd LocusCurve::left_vector(const Vector& u) {
  const Eigen::VectorXd left = null_space(singular_matrix(u).transpose(), 1);
  return std::copysign(1.0, left.dot(left_)) * left;
}

double LocusCurve::double_zero_test(const Vector& u) {
  return is_hopf_ ? u[2 * n_] : left_vector(u).dot(critical_vector(u));
}

double LocusCurve::cusp_test(const Vector& u) {
  const Eigen::VectorXd v = critical_vector(u);
  return left_vector(u).dot(JacobianSlopes(ode_, ode_point(u), scale_, v, slope_step).first * v);
}

}  // namespace stochres

// The monodromy matrix is never formed: its eigenvalues may span hundreds of decades, and rounding would leave only the
// largest. It stays a product of well-conditioned factors, from which the direction of the flow is removed, as Moore
// (2005) does, and which orthogonal iteration then brings to triangular form.
#include "continuation/orbits/floquet.hpp"

#include <Eigen/QR>
#include <numbers>
#include <numeric>

#include "continuation/matrices.hpp"

namespace stochres {
namespace {

/// In units of the fastest rate: the length of a step of the linearised equation, and of one factor. The mesh follows
/// the orbit alone, and may be too coarse for displacements from it.
constexpr double linear_step = 2.5;
constexpr double factor_length = 5;
/// Where the whole orbit is longer than the first of these, an interval that is longer than the second is crossed by
/// exponentials of the Jacobian. They are less exact, and are taken at so many places of a period.
constexpr double stiff_period = 6000;
constexpr double stiff_length = 60;
constexpr std::size_t stiff_steps = 1500;
constexpr int orthogonal_sweeps = 3;

struct Factor {
  Matrix matrix;
  double growth = 0;  ///< the logarithm of a number that multiplies it

  void normalise() {
    const double largest = std::max(matrix.cwiseAbs().maxCoeff(), 1e-300);
    matrix /= largest;
    growth += std::log(largest);
  }
};

/// By scaling and squaring. It may be far beyond the range of a double.
Factor exponential(const Matrix& exponent) {
  constexpr int order = 8;
  const double norm = exponent.cwiseAbs().colwise().sum().maxCoeff();
  const int squarings = std::isnormal(norm) ? std::max(0, std::ilogb(norm) + 3) : 0;
  const Matrix small = exponent * std::ldexp(1.0, -squarings);
  const Matrix identity = Matrix::Identity(exponent.rows(), exponent.cols());
  Factor power{identity};
  for (int k = order; k > 0; --k) power.matrix = identity + small * power.matrix / k;
  for (int k = 0; k < squarings; ++k) {
    power = {power.matrix * power.matrix, 2 * power.growth};
    power.normalise();
  }
  return power;
}

/// The linearised flow along an orbit, in strides.
class LinearFlow {
 public:
  LinearFlow(Ode& ode, const Mesh& mesh, const Vector& strides, bool is_transverse)
      : ode_(ode),
        mesh_(mesh),
        strides_(strides),
        n_(mesh.n),
        size_(static_cast<Eigen::Index>(n_)),
        is_transverse_(is_transverse),
        point_(n_ + 1, mesh.u.back()),
        jacobian_(n_ * n_) {}

  /// In the order of time. Those of the orbit's own equation act across the flow.
  std::vector<Factor> factors() && {
    product_ = across_flow(0, 0);
    Vector lengths = mesh_.durations;
    for (std::size_t j = 0; j < mesh_.intervals; ++j) lengths[j] *= fastest_rate(j);
    const bool is_stiff = !(std::accumulate(lengths.begin(), lengths.end(), 0.0) < stiff_period);
    for (std::size_t j = 0; j < mesh_.intervals; ++j) {
      is_stiff && !(lengths[j] < stiff_length) ? cross_stiff(j) : cross(j, lengths[j]);
      product_ =
          strides_of((j + 1) % mesh_.intervals).cwiseInverse().cwiseProduct(strides_of(j)).asDiagonal() * product_;
    }
    end_factor(0, 0);
    return std::move(factors_);
  }

 private:
  [[nodiscard]] Eigen::Map<const Eigen::VectorXd> strides_of(std::size_t j) const {
    return {&strides_[j * degree * n_], size_};
  }

  /// The next factor starts there.
  void end_factor(std::size_t j, double share) {
    Matrix basis = across_flow(j, share);
    factors_.push_back({basis.transpose() * product_});
    product_ = std::move(basis);
    length_ = 0;
  }

  /// Without any time passing. The projection becomes a rotation, by the iteration of Newton and Schulz.
  void turn_basis(std::size_t j, double share) {
    end_factor(j, share);
    Matrix& turn = factors_.back().matrix;
    for (int round = 0; round < 3; ++round) turn = (1.5 * turn - 0.5 * turn * turn.transpose() * turn).eval();
  }

  void cross(std::size_t j, double length) {
    const auto steps = static_cast<int>(1 + length / linear_step);
    for (int step = 0; step < steps; ++step) {
      if (length_ > factor_length) end_factor(j, static_cast<double>(step) / steps);
      product_ = transfer(j, step, steps) * product_;
      length_ += length / steps;
    }
  }

  void cross_stiff(std::size_t j) {
    end_factor(j, 0);
    const int steps = std::max(8, static_cast<int>(stiff_steps / mesh_.intervals));
    for (int step = 0; step < steps; ++step) {
      const double middle = (step + 0.5) / steps;
      turn_basis(j, middle);
      differentiate(j, value_weights(middle));
      const Matrix scaled =
          strides_of(j).cwiseInverse().asDiagonal() * square_matrix(jacobian_) * strides_of(j).asDiagonal();
      factors_.push_back(exponential(mesh_.duration(j) / steps * product_.transpose() * scaled * product_));
    }
    turn_basis(j, 1);
  }

  void differentiate(std::size_t j, const NodeWeights& weights) {
    mesh_.combine(j, weights, point_);
    is_transverse_ ? ode_.transverse_jacobian(point_, jacobian_) : ode_.state_jacobian(point_, jacobian_);
  }

  /// An estimate that does not depend on the variables' units.
  double fastest_rate(std::size_t j) {
    differentiate(j, {0, 0, 1, 0, 0});
    double sum = 0;
    for (std::size_t i = 0; i < n_ * n_; ++i) sum += std::abs(jacobian_[i] * jacobian_[i % n_ * n_ + i / n_]);
    return std::sqrt(sum);
  }

  Matrix transfer(std::size_t j, int step, int steps) {
    const std::size_t rows = degree * n_;
    const std::span strides(&strides_[j * rows], n_);
    block_.reset(rows, rows + n_);
    for (std::size_t k = 0; k < degree; ++k) {
      const GaussPoint& gauss = gauss_points()[k];
      differentiate(j, steps == 1 ? gauss.value : value_weights((step + gauss.share) / steps));
      add_linear_rows(block_, k, mesh_.duration(j) / steps, jacobian_, strides);
    }
    block_.eliminate(rows, rows);
    Matrix result(size_, size_);
    const Vector zeros(rows);
    Vector nodes(rows + n_);
    for (std::size_t b = 0; b < n_; ++b) {
      nodes[rows + b] = strides[b];
      block_.back(zeros.data(), nodes.data(), rows - n_);
      nodes[rows + b] = 0;
      for (std::size_t a = 0; a < n_; ++a) result.data()[b * n_ + a] = nodes[rows - n_ + a] / strides[a];
    }
    return result;
  }

  /// An orthonormal basis. The equation gives the flow best, except where it is stiff and magnifies the orbit's error.
  Matrix across_flow(std::size_t j, double share) {
    if (is_transverse_) return Matrix::Identity(size_, size_);
    Eigen::VectorXd rates(size_);
    Eigen::VectorXd slope(size_);
    mesh_.combine(j, value_weights(share), point_);
    ode_.residual(point_, {rates.data(), n_});
    mesh_.combine(j, slope_weights(share), {slope.data(), n_});
    rates = rates.cwiseQuotient(strides_of(j)).normalized().eval();
    slope = slope.cwiseQuotient(strides_of(j)).normalized().eval();
    Eigen::VectorXd mirror = (rates - slope).norm() < 0.01 ? rates : slope;
    mirror[0] += std::copysign(1.0, mirror[0]);
    return (Matrix::Identity(size_, size_) - 2 / mirror.squaredNorm() * mirror * mirror.transpose())
        .rightCols(size_ - 1);
  }

  Ode& ode_;
  const Mesh& mesh_;
  const Vector& strides_;
  std::size_t n_;
  Eigen::Index size_;
  bool is_transverse_;
  Vector point_;
  Vector jacobian_;
  Elimination block_;
  std::vector<Factor> factors_;
  Matrix product_;     ///< what has become of the basis since the last factor
  double length_ = 0;  ///< since then
};

/// Strides in which the orbit is about as wide in each variable. At the ends of a narrow one, the direction of the flow
/// would be ill defined.
Vector evened_strides(const Mesh& mesh, Vector strides) {
  constexpr double narrowest = 0.05;
  Vector swings(mesh.n);
  for (std::size_t a = 0; a < mesh.n; ++a) swings[a] = swing_of(mesh, strides, a);
  const double widest = std::ranges::max(swings);
  for (std::size_t i = 0; i < strides.size(); ++i) strides[i] *= std::max(swings[i % mesh.n] / widest, narrowest);
  return strides;
}

/// Of one diagonal block of closure × the triangles in turn.
bool add_block(const Matrix& closure, const std::vector<Factor>& triangles, Eigen::Index first, Eigen::Index size,
               bool is_transverse, std::vector<Multiplier>& values) {
  Factor product{Matrix::Identity(size, size)};
  for (const Factor& triangle : triangles) {
    product.matrix = triangle.matrix.block(first, first, size, size).triangularView<Eigen::Upper>() * product.matrix;
    product.growth += triangle.growth;
    product.normalise();
  }
  const Matrix whole = closure.block(first, first, size, size) * product.matrix;
  const std::optional<Modes> modes =
      Modes::of({whole.data(), whole.data() + whole.size()}, static_cast<std::size_t>(size));
  if (!modes) return false;
  for (const Eigenvalue& each : modes->values) {
    const double modulus = std::max(std::hypot(each.real, each.imaginary), 1e-300);
    values.push_back({product.growth + std::log(modulus), std::atan2(each.imaginary + 0.0, each.real), is_transverse});
  }
  return true;
}

bool add_eigenvalues(const std::vector<Factor>& factors, bool is_transverse, std::vector<Multiplier>& values) {
  const Eigen::Index size = factors.front().matrix.rows();
  std::vector<Factor> triangles = factors;
  Matrix basis = Matrix::Identity(size, size);
  Matrix closure;
  Eigen::HouseholderQR<Matrix> qr(size, size);
  for (int sweep = 0; sweep < (size > 1 ? orthogonal_sweeps : 1); ++sweep) {
    const Matrix start = basis;
    for (std::size_t i = 0; i < factors.size(); ++i) {
      triangles[i].matrix = qr.compute(factors[i].matrix * basis).matrixQR();
      basis = qr.householderQ();
    }
    closure = start.transpose() * basis;
  }
  // The iteration has parted the multipliers whose moduli differ much. The others can share a matrix.
  for (Eigen::Index first = 0, end = 1; end <= size; ++end) {
    if (end < size && !(closure.bottomLeftCorner(size - end, end).cwiseAbs().maxCoeff() < 1e-10)) continue;
    if (!add_block(closure, triangles, first, end - first, is_transverse, values)) return false;
    first = end;
  }
  return true;
}

}  // namespace

std::optional<Multipliers> Multipliers::of(OrbitCurve& curve, const Vector& u) {
  const Mesh mesh = curve.mesh(u);
  const Vector strides = evened_strides(mesh, curve.node_strides(mesh));
  Multipliers all;
  for (const bool is_transverse : {false, true}) {
    if (is_transverse ? !curve.ode.has_transverse_modes() : mesh.n == 1) continue;
    if (!add_eigenvalues(LinearFlow(curve.ode, mesh, strides, is_transverse).factors(), is_transverse, all.values))
      return {};
  }
  std::ranges::stable_sort(all.values, std::greater{}, &Multiplier::growth);
  return all;
}

std::size_t Multipliers::unstable() const {
  return static_cast<std::size_t>(
      std::ranges::count_if(values, [](const Multiplier& each) { return each.growth > 0; }));
}

const Multiplier& Multipliers::nearest(double angle) const {
  return *std::ranges::min_element(values, {}, [&](const Multiplier& each) { return each.distance_from(angle); });
}

double Multipliers::passage(double angle) const {
  if (values.empty()) return INFINITY;
  const auto beyond =
      std::ranges::count_if(values, [&](const Multiplier& each) { return each.angle == angle && each.growth > 0; });
  return (beyond % 2 == 0 ? -1 : 1) * std::max(nearest(angle).distance_from(angle), 1e-300);
}

}  // namespace stochres

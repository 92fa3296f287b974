#include "continuation/dense_curve.hpp"

#include <functional>

#include "core/options.hpp"

namespace stochres {
namespace {

/// The equations of a curve and of a plane. The unknowns are counted in strides, and are all 1 at the origin, since
/// the solver measures its steps against their length.
class CurveInPlane : public VectorField {
 public:
  CurveInPlane(DenseCurve& curve, const Vector& origin, const Vector& direction, const Vector& strides, double reach)
      : curve_(curve),
        origin_(origin),
        strides_(strides),
        n_(origin.size() - 1),
        pinned_(pinned_unknown(direction)),
        reach_(reach),
        normal_(normal_of(direction, strides)),
        u_(n_ + 1),
        slopes_(n_ * (n_ + 1)) {}

  const Vector& place(std::span<const double> x) {
    for (std::size_t i = 0; i <= n_; ++i) u_[i] = origin_[i] + strides_[i] * (x[i] - 1);
    if (pinned_) u_[*pinned_] = origin_[*pinned_];
    return u_;
  }

  void values(double /*time*/, std::span<const double> x, std::span<double> results) override {
    if (!std::ranges::all_of(x, [&](double each) { return std::abs(each - 1) <= reach_; })) {
      std::ranges::fill(results, undefined);
      return;
    }
    curve_.residual(place(x), results.first(n_));
    for (std::size_t i = 0; i < n_; ++i) results[i] /= strides_[i];
    results[n_] = 0;
    for (std::size_t i = 0; i <= n_; ++i) results[n_] += normal_[i] * (x[i] - 1);
  }

  void jacobian(double /*time*/, std::span<const double> x, std::span<double> matrix) override {
    // The slope by the parameter is the costly one, and hardly changes in the last steps.
    const bool is_near = !sloped_at_.empty() && distance(place(x), sloped_at_, strides_) < 1e-3;
    differentiate(place(x), pinned_ != n_ && !is_near, matrix);
    if (!is_near) sloped_at_ = u_;
  }

  void differentiate(const Vector& u, bool by_parameter, std::span<double> matrix) {
    curve_.state_jacobian(u, std::span(slopes_).first(n_ * n_));
    if (by_parameter) curve_.parameter_slope(u, std::span(slopes_).last(n_));
    for (std::size_t column = 0; column <= n_; ++column) {
      double* entries = &matrix[column * (n_ + 1)];
      for (std::size_t row = 0; row < n_; ++row) {
        entries[row] = slopes_[column * n_ + row] * strides_[column] / strides_[row];
      }
      entries[n_] = normal_[column];
    }
  }

 private:
  DenseCurve& curve_;
  const Vector& origin_;
  const Vector& strides_;
  std::size_t n_;
  std::optional<std::size_t> pinned_;
  double reach_;
  Vector normal_;
  Vector u_;
  Vector slopes_;
  Vector sloped_at_;
};

}  // namespace

// A central one, or the tangent could not tell two branches apart that cross at a narrow angle.
void DenseCurve::parameter_slope(const Vector& u, std::span<double> results) {
  const Range& range = ranges.back();
  const double shift = std::abs(range.nudged(u.back()) - u.back());
  const double below = std::max(u.back() - shift, range.low);
  const double above = std::min(u.back() + shift, range.high);
  nudged_ = u;
  shifted_.resize(results.size());
  nudged_.back() = below;
  residual(nudged_, results);
  nudged_.back() = above;
  residual(nudged_, shifted_);
  for (std::size_t i = 0; i < results.size(); ++i) results[i] = (shifted_[i] - results[i]) / (above - below);
}

std::optional<Vector> DenseCurve::correct(const Vector& guess, const Vector& direction, const Vector& strides,
                                          double reach) {
  CurveInPlane problem(*this, guess, direction, strides, reach);
  Vector x(guess.size(), 1);
  if (!find_root(problem, x)) return {};
  return problem.place(x);
}

Vector DenseCurve::bordered_jacobian(const Vector& u, const Vector& direction, const Vector& strides) {
  Vector matrix(u.size() * u.size());
  CurveInPlane(*this, u, direction, strides, 0).differentiate(u, true, matrix);
  return matrix;
}

std::optional<Vector> DenseCurve::tangent_at(const Vector& u, const Vector& direction, const Vector& strides) {
  std::optional<Vector> tangent = solve_linear(bordered_jacobian(u, direction, strides), axis(u.size()));
  if (tangent) std::ranges::transform(*tangent, strides, tangent->begin(), std::multiplies{});
  return tangent;
}

}  // namespace stochres

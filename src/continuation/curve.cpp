#include "continuation/curve.hpp"

#include <functional>

#include "continuation/solvers.hpp"
#include "core/options.hpp"

namespace stochres {
namespace {

/// In strides: how far a solution may lie from its prediction, and how far Newton's method may stray on the way.
constexpr double largest_correction = 0.1;
constexpr double corrector_reach = 1;
/// Of the angle between two successive tangents. Below `corner_length` it is a corner of the curve itself.
constexpr double least_cosine = 0.9;
constexpr double corner_length = 1e-7;
constexpr double least_length = 1e-10;

double scaled_product(const Vector& a, const Vector& b, const Vector& strides) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += (a[i] / strides[i]) * (b[i] / strides[i]);
  return sum;
}

Vector difference(Vector a, const Vector& b) {
  std::ranges::transform(a, b, a.begin(), std::minus{});
  return a;
}

/// The equations of a curve and of a plane. The unknowns are counted in strides, and are all 1 at the origin, since
/// the solver measures its steps against their length.
class CurveInPlane : public VectorField {
 public:
  CurveInPlane(Curve& curve, const Vector& origin, const Vector& direction, const Vector& strides, double reach)
      : curve_(curve),
        origin_(origin),
        strides_(strides),
        n_(origin.size() - 1),
        is_pinned_(direction.empty()),
        reach_(reach),
        normal_(n_ + 1),
        u_(n_ + 1),
        slopes_(n_ * (n_ + 1)) {
    if (is_pinned_) normal_.back() = 1;
    const double length = std::sqrt(scaled_product(direction, direction, strides));
    for (std::size_t i = 0; i < direction.size(); ++i) normal_[i] = direction[i] / strides[i] / length;
  }

  const Vector& place(std::span<const double> x) {
    for (std::size_t i = 0; i <= n_; ++i) u_[i] = origin_[i] + strides_[i] * (x[i] - 1);
    if (is_pinned_) u_.back() = origin_.back();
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
    curve_.state_jacobian(place(x), std::span(slopes_).first(n_ * n_));
    if (!is_pinned_) curve_.parameter_slope(u_, std::span(slopes_).last(n_));
    for (std::size_t column = 0; column <= n_; ++column) {
      double* entries = &matrix[column * (n_ + 1)];
      for (std::size_t row = 0; row < n_; ++row) {
        entries[row] = slopes_[column * n_ + row] * strides_[column] / strides_[row];
      }
      entries[n_] = normal_[column];
    }
  }

 private:
  Curve& curve_;
  const Vector& origin_;
  const Vector& strides_;
  std::size_t n_;
  bool is_pinned_;
  double reach_;
  Vector normal_;
  Vector u_;
  Vector slopes_;
};

}  // namespace

double distance(const Vector& a, const Vector& b, const Vector& strides) {
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) largest = std::max(largest, std::abs(a[i] - b[i]) / strides[i]);
  return largest;
}

Vector blend(const Vector& a, const Vector& b, double share) {
  Vector u = a;
  for (std::size_t i = 0; i < u.size(); ++i) u[i] += share * (b[i] - a[i]);
  return u;
}

bool passes_through(const Vector& a, const Vector& b, const Vector& u, const Vector& strides) {
  const Vector chord = difference(b, a);
  const double share = scaled_product(difference(u, a), chord, strides) / scaled_product(chord, chord, strides);
  const double slack = 0.01;  // chords meet at an angle
  return share > -slack && share < 1 + slack && distance(blend(a, b, share), u, strides) < largest_correction;
}

std::optional<Vector> correct(Curve& curve, const Vector& guess, const Vector& direction, const Vector& strides,
                              double reach) {
  CurveInPlane problem(curve, guess, direction, strides, reach);
  Vector x(guess.size(), 1);
  if (!find_root(problem, x)) return {};
  return problem.place(x);
}

std::optional<Vector> tangent_at(Curve& curve, const Vector& u, const Vector& direction, const Vector& strides) {
  Vector matrix(u.size() * u.size());
  CurveInPlane(curve, u, direction, strides, 0).jacobian(0, Vector(u.size(), 1), matrix);
  Vector along(u.size());
  along.back() = 1;
  std::optional<Vector> tangent = solve_linear(matrix, along);
  if (tangent) std::ranges::transform(*tangent, strides, tangent->begin(), std::multiplies{});
  return tangent;
}

std::optional<ContinuationState> ContinuationState::at(Curve& curve, Vector u, double way) {
  Vector direction(u.size());
  direction.back() = way;
  std::optional<Vector> tangent = tangent_at(curve, u, direction, curve.strides(u));
  if (!tangent) return {};
  return ContinuationState{std::move(u), std::move(*tangent)};
}

double ContinuationState::room(const Curve& curve) const {
  return tangent.back() > 0 ? curve.high - u.back() : u.back() - curve.low;
}

bool ContinuationState::shorten() {
  length /= 2;
  return length > least_length;
}

std::optional<ContinuationState> ContinuationState::stepped(Curve& curve) const {
  const Vector strides = curve.strides(u);
  const double full = length / distance(tangent, Vector(u.size()), strides);
  const double to_end = room(curve) / std::abs(tangent.back());
  const bool is_last = to_end <= 1.01 * full;
  Vector guess = u;
  for (std::size_t i = 0; i < u.size(); ++i) guess[i] += (is_last ? to_end : full) * tangent[i];
  if (is_last) guess.back() = tangent.back() > 0 ? curve.high : curve.low;

  std::optional<Vector> next = correct(curve, guess, is_last ? Vector{} : tangent, strides, corrector_reach);
  if (!next || next->back() < curve.low || next->back() > curve.high) return {};
  const double correction = distance(*next, guess, strides);
  if (correction > largest_correction) return {};
  std::optional<Vector> turned = tangent_at(curve, *next, tangent, strides);
  if (!turned) return {};
  // Its part along the old tangent has the length 1.
  const double cosine = 1 / std::sqrt(scaled_product(*turned, *turned, strides));
  if (cosine < least_cosine && length > corner_length) return {};

  // The correction grows with the square of the step, and the angle with the step.
  const double growth =
      0.7 * std::sqrt(std::min(largest_correction / correction, (1 - least_cosine) / std::max(0.0, 1 - cosine)));
  return ContinuationState{std::move(*next), std::move(*turned),
                           std::clamp(length * std::clamp(growth, 0.7, 2.0), least_length, 1.0)};
}

}  // namespace stochres

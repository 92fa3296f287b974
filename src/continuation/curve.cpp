#include "continuation/curve.hpp"

namespace stochres {
namespace {

/// In strides: how far Newton's method may stray on its way.
constexpr double corrector_reach = 1;
/// Of the angle between two successive tangents. In a step of `corner_lengths` least ones, it is a corner of the curve.
constexpr double least_cosine = 0.9;
constexpr double corner_lengths = 1000;

}  // namespace

Vector axis(std::size_t size, std::size_t from_last) {
  Vector direction(size);
  direction[size - 1 - from_last] = 1;
  return direction;
}

std::optional<std::size_t> pinned_unknown(const Vector& direction) {
  const auto moves = [](double x) { return x != 0; };
  if (std::ranges::count_if(direction, moves) != 1) return {};
  return std::ranges::find_if(direction, moves) - direction.begin();
}

Vector normal_of(const Vector& direction, const Vector& strides) {
  Vector normal = direction;
  const double length = std::sqrt(scaled_product(direction, direction, strides));
  for (std::size_t i = 0; i < normal.size(); ++i) normal[i] /= strides[i] * length;
  return normal;
}

double scaled_product(const Vector& a, const Vector& b, const Vector& strides) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += (a[i] / strides[i]) * (b[i] / strides[i]);
  return sum;
}

double length_of(const Vector& a, const Vector& strides) {
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) largest = std::max(largest, std::abs(a[i]) / strides[i]);
  return largest;
}

double distance(const Vector& a, const Vector& b, const Vector& strides) {
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) largest = std::max(largest, std::abs(a[i] - b[i]) / strides[i]);
  return largest;
}

Vector moved(Vector a, const Vector& b, double factor) {
  for (std::size_t i = 0; i < b.size(); ++i) a[i] += factor * b[i];
  return a;
}

Vector blend(const Vector& a, const Vector& b, double share) {
  Vector u = a;
  for (std::size_t i = 0; i < u.size(); ++i) u[i] += share * (b[i] - a[i]);
  return u;
}

std::optional<Vector> foot_on_chord(const Vector& a, const Vector& b, const Vector& u, const Vector& strides,
                                    double tolerance) {
  const Vector chord = difference(b, a);
  const double share = scaled_product(difference(u, a), chord, strides) / scaled_product(chord, chord, strides);
  const double slack = 0.05;  // chords meet at an angle
  if (!(share > -slack && share < 1 + slack)) return {};
  Vector foot = blend(a, b, share);
  return distance(foot, u, strides) < tolerance ? std::optional(std::move(foot)) : std::nullopt;
}

bool lies_between(Curve& curve, const Vector& a, const Vector& b, const Vector& u, const Vector& strides) {
  constexpr double same = 1e-4;
  if (std::min(distance(a, u, strides), distance(b, u, strides)) < same) return true;
  const std::optional<Vector> foot = foot_on_chord(a, b, u, strides, 2 * largest_correction);
  if (!foot) return false;
  // Newton's method fails at a branch point, where the answer is yes in any case.
  const std::optional<Vector> own = curve.correct(*foot, difference(b, a), strides, corrector_reach);
  return !own || distance(*own, u, strides) < same;
}

std::optional<ContinuationState> ContinuationState::at(Curve& curve, Vector u, const Vector& direction) {
  std::optional<Vector> tangent = curve.tangent_at(u, direction, curve.strides(u));
  if (!tangent) return {};
  return ContinuationState{std::move(u), std::move(*tangent)};
}

bool ContinuationState::is_at_end(const Curve& curve, double margins) const {
  std::size_t i = u.size() - curve.ranges.size();
  for (const Range& range : curve.ranges) {
    const double room = tangent[i] > 0 ? range.high - u[i] : u[i] - range.low;
    if (tangent[i++] != 0 && room <= margins * range.margin()) return true;
  }
  return false;
}

bool ContinuationState::is_near_end(const Curve& curve) const {
  std::size_t i = u.size() - curve.ranges.size();
  return std::ranges::any_of(curve.ranges, [&](const Range& range) { return range.is_near_end(u[i++]); });
}

bool ContinuationState::shorten(const Curve& curve) {
  length /= 2;
  return length > curve.least_length();
}

std::optional<ContinuationState> ContinuationState::stepped(Curve& curve) const {
  const Vector strides = curve.strides(u);
  const std::size_t first_parameter = u.size() - curve.ranges.size();
  const auto end_of = [&](std::size_t i) {
    const Range& range = curve.ranges[i - first_parameter];
    return tangent[i] > 0 ? range.high : range.low;
  };
  double factor = length / length_of(tangent, strides);
  std::optional<std::size_t> arriving;
  for (std::size_t i = first_parameter; i < u.size(); ++i) {
    const double to_end = (end_of(i) - u[i]) / tangent[i];
    if (tangent[i] == 0 || to_end > (arriving ? 1 : 1.01) * factor) continue;
    factor = to_end;
    arriving = i;
  }
  Vector guess = moved(u, tangent, factor);
  if (arriving) guess[*arriving] = end_of(*arriving);

  std::optional<Vector> next =
      arriving ? curve.correct(guess, axis(u.size(), u.size() - 1 - *arriving), strides, corrector_reach)
               : curve.correct(guess, tangent, strides, corrector_reach);
  if (!next) return {};
  for (std::size_t i = first_parameter; i < u.size(); ++i) {
    if (!curve.ranges[i - first_parameter].contains((*next)[i])) return {};
  }
  const double correction = distance(*next, guess, strides);
  if (correction > largest_correction) return {};
  std::optional<Vector> turned = curve.tangent_at(*next, tangent, strides);
  if (!turned) return {};
  const double cosine = 1 / std::sqrt(scaled_product(*turned, *turned, strides));
  if (cosine < least_cosine && length > corner_lengths * curve.least_length()) return {};

  // The correction grows with the square of the step, and the angle with the step.
  const double growth =
      0.7 * std::sqrt(std::min(largest_correction / correction, (1 - least_cosine) / std::max(0.0, 1 - cosine)));
  return ContinuationState{std::move(*next), std::move(*turned),
                           std::clamp(length * std::clamp(growth, 0.7, 2.0), curve.least_length(), 1.0)};
}

}  // namespace stochres

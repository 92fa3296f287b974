#include "continuation/special_points.hpp"

#include <functional>

namespace stochres {
namespace {

/// All as shares of the step. A zero is bracketed to `crossing_width`; where the parameter turns, its error is the
/// square of the bracket. Eigenvalues that cross within `same_place` make one special point.
constexpr double crossing_width = 1e-10;
constexpr double turning_width = 1e-4;
constexpr double same_place = 1e-6;
/// A chord is as good as the curve where the product of the distances to its ends is below this.
constexpr double straight = 1e-10;
constexpr int most_trials = 400;

struct ArcPoint {
  double share = 0;
  BranchPoint point;
};

/// The curve between two states, cut by the planes across their chord.
class Arc {
 public:
  using Test = std::function<std::optional<double>(const BranchPoint&)>;

  Arc(StationaryCurve& curve, const Vector& first, const Vector& last, const Vector& strides)
      : curve_(curve), strides_(strides), chord_(last), length_(distance(first, last, strides)) {
    std::ranges::transform(last, first, chord_.begin(), std::minus{});
  }

  /// Between two known points. As they close in, so must the solutions, or there is a gap between them.
  std::optional<ArcPoint> at(double share, const ArcPoint& left, const ArcPoint& right) {
    const double width = right.share - left.share;
    std::optional<Vector> u = blend(left.point.u, right.point.u, (share - left.share) / width);
    // Newton's method is singular at a branch point, and is not needed so near to one.
    if ((share - left.share) * (right.share - share) > straight) {
      u = correct(curve_, *u, chord_, strides_, width * length_ / 2 + 1e-7);
    }
    std::optional<BranchPoint> point = u ? BranchPoint::at(curve_, *u) : std::nullopt;
    if (!point) return {};
    return ArcPoint{share, std::move(*point)};
  }

  /// Where a test changes its sign, by the Illinois method.
  std::optional<ArcPoint> zero(const Test& test, ArcPoint left, ArcPoint right, double width) {
    double at_left = test(left.point).value_or(undefined);
    double at_right = test(right.point).value_or(undefined);
    const bool rises = at_right > 0;
    if (std::isnan(at_left + at_right) || (at_left > 0) == rises) return {};
    for (int trial = 0, last_side = 0; right.share - left.share > 2 * width; ++trial) {
      const double secant = left.share + (right.share - left.share) * at_left / (at_left - at_right);
      const double guess = trial % 8 == 7 ? (left.share + right.share) / 2 : secant;  // for tests that jump
      std::optional<ArcPoint> middle = at(std::clamp(guess, left.share + width, right.share - width), left, right);
      const std::optional<double> value = middle ? test(middle->point) : std::nullopt;
      if (!value || trial == most_trials) return {};
      const int side = (*value > 0) == rises ? 1 : -1;
      (side > 0 ? right : left) = std::move(*middle);
      (side > 0 ? at_right : at_left) = *value;
      if (side == last_side) (side > 0 ? at_left : at_right) /= 2;
      last_side = side;
    }
    return right;
  }

  /// How the parameter moves along the curve.
  std::optional<double> heading(const BranchPoint& point) {
    const std::optional<Vector> tangent = tangent_at(curve_, point.u, chord_, strides_);
    return tangent ? std::optional(tangent->back()) : std::nullopt;
  }

 private:
  StationaryCurve& curve_;
  const Vector& strides_;
  Vector chord_;
  double length_;
};

/// Finds the next eigenvalue that crosses the axis, and moves `left` just beyond it.
std::optional<BranchPoint> next_crossing(Arc& arc, ArcPoint& left, const ArcPoint& right, bool turns) {
  const std::size_t before = left.point.modes.unstable();
  const std::size_t k = right.point.modes.unstable() > before ? before : before - 1;
  const auto growth = [k](const BranchPoint& point) { return std::optional(point.modes.growth(k)); };
  const std::optional<ArcPoint> found = arc.zero(growth, left, right, crossing_width);
  if (!found) return {};
  const double beyond = found->share + same_place;
  std::optional<ArcPoint> after = beyond < 1 ? arc.at(beyond, *found, right) : right;
  if (!after) return {};

  BranchPoint special = found->point;
  special.frequency = special.modes.frequency(k);
  special.kind = special.frequency > 0 ? PointKind::hopf : (turns ? PointKind::fold : PointKind::branch);
  special.is_stable = left.point.is_stable || after->point.is_stable;
  special.is_crossing = left.point.is_stable != after->point.is_stable;
  left = std::move(*after);
  return special;
}

/// At the tip of a pitchfork the parameter turns while an eigenvalue only touches 0.
std::optional<Branch> pitchfork_tip(Arc& arc, const ArcPoint& left, const ArcPoint& right) {
  const auto heading = [&](const BranchPoint& point) { return arc.heading(point); };
  std::optional<ArcPoint> tip = arc.zero(heading, left, right, turning_width);
  if (!tip) return {};
  tip->point.kind = PointKind::branch;
  tip->point.is_stable = left.point.is_stable;
  return Branch{tip->point};
}

}  // namespace

std::optional<Branch> special_points(StationaryCurve& curve, const BranchPoint& first, const BranchPoint& last,
                                     const Vector& strides, bool turns) {
  Branch points;
  const std::size_t unstable = last.modes.unstable();
  if (first.modes.unstable() == unstable && !turns) return points;
  Arc arc(curve, first.u, last.u, strides);
  ArcPoint left{0, first};
  const ArcPoint right{1, last};
  if (first.modes.unstable() == unstable) return pitchfork_tip(arc, left, right);
  while (left.point.modes.unstable() != unstable) {
    if (points.size() > 4 * last.modes.values.size()) return {};
    if (!points.empty()) points.push_back(left.point);
    std::optional<BranchPoint> special = next_crossing(arc, left, right, turns);
    if (!special) return {};
    points.push_back(std::move(*special));
  }
  // A shorter step tells a turn apart from whatever else happens near it.
  if (turns && (points.size() > 1 || points.front().kind != PointKind::fold)) return {};
  return points;
}

}  // namespace stochres

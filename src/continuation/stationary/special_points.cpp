#include "continuation/stationary/special_points.hpp"

#include "continuation/arc.hpp"
#include "core/options.hpp"

namespace stochres {
namespace {

/// All as shares of the step. A zero is bracketed to `crossing_width`; where the parameter turns, its error is the
/// square of the bracket. Eigenvalues that cross within `same_place` make one special point.
constexpr double crossing_width = 1e-10;
constexpr double turning_width = 1e-4;
constexpr double same_place = 1e-6;
constexpr double branch_point_reach = 1e-3;

using StateArc = Arc<BranchPoint>;
using ArcPoint = StateArc::Place;

/// Finds the next eigenvalue that crosses the axis, and moves `left` just beyond it.
std::optional<BranchPoint> next_crossing(StateArc& arc, ArcPoint& left, const ArcPoint& right, bool turns) {
  const std::size_t before = left.point.modes.unstable();
  const std::size_t k = right.point.modes.unstable() > before ? before : before - 1;
  const auto growth = [k](const BranchPoint& point) { return point.modes.growth(k); };
  const bool is_real = left.point.modes.frequency(k) == 0 && right.point.modes.frequency(k) == 0;
  if (is_real && !turns && !arc.straighten(growth, left, right, branch_point_reach)) return {};
  const std::optional<StateArc::Bracket> bracket = arc.zero(growth, left, right, crossing_width);
  if (!bracket) return {};
  const ArcPoint& found = bracket->right;
  const double beyond = found.share + same_place;
  std::optional<ArcPoint> after = beyond < 1 ? arc.at(beyond, found, right) : right;
  if (!after) return {};

  BranchPoint special = found.point;
  special.frequency = special.modes.frequency(k);
  special.kind = special.frequency > 0 ? PointKind::hopf : (turns ? PointKind::fold : PointKind::branch);
  special.is_stable = left.point.is_stable || after->point.is_stable;
  special.is_crossing = left.point.is_stable != after->point.is_stable;
  left = std::move(*after);
  return special;
}

/// Pairs that cross at one place with unlike frequencies are Hopf points of their own, each with its orbits.
void add_other_frequencies(BranchPoint point, std::size_t before, std::size_t after, Branch& points) {
  Vector listed{point.frequency};
  point.kind = PointKind::hopf;
  point.is_crossing = false;
  for (std::size_t k = std::min(before, after); k < std::max(before, after); ++k) {
    point.frequency = point.modes.frequency(k);
    const auto is_same = [&](double other) { return std::abs(other - point.frequency) < 1e-4 * point.frequency; };
    if (point.frequency == 0 || std::ranges::any_of(listed, is_same)) continue;
    listed.push_back(point.frequency);
    points.push_back(point);
  }
}

/// At the tip of a pitchfork the parameter turns while an eigenvalue only touches 0.
std::optional<Branch> pitchfork_tip(Ode& ode, StateArc& arc, const ArcPoint& left, const ArcPoint& right,
                                    const Vector& strides) {
  const auto heading = [&](const BranchPoint& point) {
    const std::optional<Vector> tangent = ode.tangent_at(point.u, arc.chord(), strides);
    return tangent ? tangent->back() : undefined;
  };
  const std::optional<StateArc::Bracket> bracket = arc.zero(heading, left, right, turning_width);
  if (!bracket) return {};
  BranchPoint tip = bracket->right.point;
  tip.kind = PointKind::branch;
  tip.is_stable = left.point.is_stable;
  return Branch{tip};
}

}  // namespace

std::optional<Branch> special_points(Ode& ode, const BranchPoint& first, const BranchPoint& last, const Vector& strides,
                                     bool turns) {
  Branch points;
  const std::size_t unstable = last.modes.unstable();
  if (first.modes.unstable() == unstable && !turns) return points;
  StateArc arc(
      ode, first.u, last.u, strides, [&](Vector u) { return BranchPoint::at(ode, std::move(u)); }, 1e-7);
  ArcPoint left{0, first};
  const ArcPoint right{1, last};
  if (first.modes.unstable() == unstable) return pitchfork_tip(ode, arc, left, right, strides);
  while (left.point.modes.unstable() != unstable) {
    if (points.size() > 4 * last.modes.values.size()) return {};
    if (!points.empty()) points.push_back(left.point);
    const std::size_t before = left.point.modes.unstable();
    std::optional<BranchPoint> special = next_crossing(arc, left, right, turns);
    if (!special) return {};
    points.push_back(*special);
    if (!turns) add_other_frequencies(*special, before, left.point.modes.unstable(), points);
  }
  // A shorter step tells a turn apart from whatever else happens near it.
  if (turns && (points.size() > 1 || points.front().kind != PointKind::fold)) return {};
  return points;
}

}  // namespace stochres

#include "continuation/branch.hpp"

#include "continuation/special_points.hpp"

namespace stochres {
namespace {

/// A branch with more points than this, beside a multiple of continuation.steps, is taken to be stuck.
constexpr std::size_t spare_points = 5000;
constexpr std::size_t points_per_step = 20;

}  // namespace

std::optional<BranchPoint> BranchPoint::at(StationaryCurve& curve, Vector u) {
  curve.drop_rounding(u);
  std::optional<Modes> modes = curve.modes(u);
  if (!modes) return {};
  const bool is_physical = curve.is_physical(u);
  const bool is_stable = modes->unstable() == 0;
  return BranchPoint{std::move(u), std::move(*modes), is_physical, is_stable};
}

bool BranchTracer::begin(StationaryCurve& curve, const Vector& u) {
  const std::optional<ContinuationState> back = ContinuationState::at(curve, u, -curve.step());
  const std::optional<ContinuationState> forth = ContinuationState::at(curve, u, curve.step());
  const std::optional<BranchPoint> point = BranchPoint::at(curve, u);
  if (!back || !forth || !point) return false;
  points_ = {*point};
  position_ = *back;
  other_way_ = *forth;
  ways_left_ = 2;
  return true;
}

void BranchTracer::advance(StationaryCurve& curve) {
  const bool is_too_long = points_.size() > spare_points + points_per_step * curve.steps();
  if (position_.room(curve) <= 0 || curve.is_remote(position_.u)) {
    end_way();
  } else if (is_too_long || !(try_step(curve) || position_.shorten())) {
    if (position_.room(curve) > end_margin * std::abs(curve.step())) points_.back().kind = PointKind::failed;
    end_way();
  }
}

void BranchTracer::end_way() {
  if (--ways_left_ == 0) return;
  std::ranges::reverse(points_);
  position_ = other_way_;
}

bool BranchTracer::try_step(StationaryCurve& curve) {
  std::optional<ContinuationState> next = position_.stepped(curve);
  if (!next) return false;
  const Vector& first = points_.front().u;
  const Vector strides = curve.strides(position_.u);
  const bool closes = ways_left_ == 2 && points_.size() > 4 && next->tangent.back() * other_way_.tangent.back() < 0 &&
                      passes_through(position_.u, next->u, first, strides);
  if (closes) next->u = first;
  std::optional<BranchPoint> point = BranchPoint::at(curve, next->u);
  if (!point) return false;
  const bool turns = position_.tangent.back() * next->tangent.back() < 0;
  std::optional<Branch> between = special_points(curve, points_.back(), *point, strides, turns);
  if (!between) return false;
  std::ranges::move(*between, std::back_inserter(points_));
  points_.push_back(std::move(*point));
  position_ = std::move(*next);
  if (closes) ways_left_ = 0;
  return true;
}

}  // namespace stochres

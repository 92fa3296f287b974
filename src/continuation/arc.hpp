// The curve within one step, cut by the planes across its chord. This is where special points are located.
#pragma once

#include <functional>

#include "continuation/curve.hpp"

namespace stochres {

/// A Point is a solution `u`, with what tests need to know of it.
template <class Point>
class Arc {
 public:
  struct Place {
    double share = 0;
    Point point;
  };
  struct Bracket {
    Place left;
    Place right;
  };
  using Examine = std::function<std::optional<Point>(Vector)>;
  /// NaN where it fails.
  using Test = std::function<double(const Point&)>;

  /// `noise` is the error of a solution, in strides. The error of a mesh unfolds a branch point, and leaves no curve
  /// through it: within a bracket of `unfolded_width`, the chord then stands in.
  Arc(Curve& curve, const Vector& first, const Vector& last, const Vector& strides, Examine examine, double noise,
      double unfolded_width = 0)
      : curve_(curve),
        strides_(strides),
        chord_(difference(last, first)),
        length_(length_of(chord_, strides)),
        noise_(noise),
        unfolded_width_(unfolded_width),
        examine_(std::move(examine)) {}

  [[nodiscard]] const Vector& chord() const { return chord_; }

  /// Between two known places. As they close in, so must the solutions, or there is a gap between them.
  std::optional<Place> at(double share, const Place& left, const Place& right) {
    // A chord is as good as the curve where the product of the distances to its ends is below this. Newton's method is
    // singular at a branch point, and is not needed so near to one.
    constexpr double straight = 1e-10;
    if (straight_ && share >= straight_->left.share && share <= straight_->right.share) {
      const auto& [from, to] = *straight_;
      return examined(share, blend(from.point.u, to.point.u, (share - from.share) / (to.share - from.share)));
    }
    const double width = right.share - left.share;
    const bool may_be_unfolded = width < unfolded_width_;
    if (!may_be_unfolded && has_gap(left, right)) return {};
    const Vector on_chord = blend(left.point.u, right.point.u, (share - left.share) / width);
    std::optional<Vector> u = on_chord;
    if ((share - left.share) * (right.share - share) > straight) {
      u = curve_.correct(on_chord, chord_, strides_, width * length_ / 2 + noise_);
    }
    if (!u && may_be_unfolded) u = on_chord;
    return u ? examined(share, std::move(*u)) : std::nullopt;
  }

  /// For a zero at a branch point, where Newton's method could take either branch. Closes in on it without solving
  /// nearer than `reach`, and lets the chord stand in for the rest. Returns false if there is no curve.
  bool straighten(const Test& test, Place left, Place right, double reach) {
    for (int trial = 0; right.share - left.share > 4 * reach; ++trial) {
      const double at_left = test(left.point);
      const double secant = std::lerp(left.share, right.share, at_left / (at_left - test(right.point)));
      const double wider = 2 * secant < left.share + right.share ? right.share : left.share;
      const double offset =
          std::copysign(std::max(reach, trial > 3 ? std::abs(wider - secant) / 3 : 0), wider - secant);
      std::optional<Place> middle = std::isfinite(secant) ? at(secant + offset, left, right) : std::nullopt;
      if (!middle) return false;
      ((test(middle->point) > 0) == (at_left > 0) ? left : right) = std::move(*middle);
    }
    // Two branches that nearly meet bend away from each other, and from the chord between them.
    const double share = std::abs(test(left.point)) > std::abs(test(right.point)) ? 0.25 : 0.75;
    const std::optional<Place> probe = at(std::lerp(left.share, right.share, share), left, right);
    if (!probe || distance(probe->point.u, blend(left.point.u, right.point.u, share), strides_) > 30 * noise_)
      return false;
    straight_ = {std::move(left), std::move(right)};
    return true;
  }

  /// Where a test changes its sign, by the Illinois method. The width is a share of the step.
  std::optional<Bracket> zero(const Test& test, Place left, Place right, double width) {
    constexpr int most_trials = 400;
    double at_left = test(left.point);
    double at_right = test(right.point);
    const bool rises = at_right > 0;
    if (std::isnan(at_left + at_right) || (at_left > 0) == rises) return {};
    for (int trial = 0, last_side = 0; right.share - left.share > 2 * width; ++trial) {
      const double secant = left.share + (right.share - left.share) * at_left / (at_left - at_right);
      const double guess = trial % 8 == 7 ? (left.share + right.share) / 2 : secant;  // for tests that jump
      std::optional<Place> middle = at(std::clamp(guess, left.share + width, right.share - width), left, right);
      // The zero itself may be singular, so the bracket closes in from the wider side.
      const double wider = 2 * guess < left.share + right.share ? right.share : left.share;
      if (!middle) middle = at(std::lerp(guess, wider, 0.1), left, right);
      if (!middle || trial == most_trials) return {};
      const double value = test(middle->point);
      if (std::isnan(value)) return {};
      const int side = (value > 0) == rises ? 1 : -1;
      (side > 0 ? right : left) = std::move(*middle);
      (side > 0 ? at_right : at_left) = value;
      if (side == last_side) (side > 0 ? at_left : at_right) /= 2;
      last_side = side;
    }
    return Bracket{std::move(left), std::move(right)};
  }

 private:
  std::optional<Place> examined(double share, Vector u) {
    std::optional<Point> point = examine_(std::move(u));
    return point ? std::optional(Place{share, std::move(*point)}) : std::nullopt;
  }

  [[nodiscard]] bool has_gap(const Place& left, const Place& right) const {
    return distance(left.point.u, right.point.u, strides_) > 10 * (right.share - left.share) * length_ + 100 * noise_;
  }

  Curve& curve_;
  const Vector& strides_;
  Vector chord_;
  double length_;
  double noise_;
  double unfolded_width_;
  Examine examine_;
  std::optional<Bracket> straight_;
};

}  // namespace stochres

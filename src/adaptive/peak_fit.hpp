// The maximum of a quartic through the points of one window, found again in each half of the trials.
#pragma once

#include <vector>

#include "adaptive/quartic.hpp"
#include "adaptive/search_axis.hpp"
#include "adaptive/trial_store.hpp"

namespace stochres {

/// Straightens a ridge that runs aslant, by moving the first position in proportion to the second.
struct Shear {
  double slant = 0;
  double pivot = 0;  ///< the second position at which nothing moves

  [[nodiscard]] Position straight(Position place) const { return {place[0] - slant * (place[1] - pivot), place[1]}; }
  [[nodiscard]] Position place(Position straight) const {
    return {straight[0] + slant * (straight[1] - pivot), straight[1]};
  }
};

/// The place and its errors are positions on the axes. All else is straightened by the shear, the positions too.
class PeakFit {
 public:
  /// `heights` has a series for each position.
  PeakFit(const std::vector<SearchAxis>& axes, const std::vector<Position>& positions,
          const std::vector<Series>& heights, Shear shear);

  [[nodiscard]] const Box& box() const { return basis_.box(); }
  [[nodiscard]] Position maximum() const { return places_.front(); }
  [[nodiscard]] Position place() const { return shear_.place(maximum()); }
  /// Undefined for a single trial.
  [[nodiscard]] double error(std::size_t axis) const { return errors_[axis]; }
  /// The standard error of the location. Where the trials do not scatter, it is estimated from the residuals.
  [[nodiscard]] double location_error(std::size_t axis) const;
  [[nodiscard]] Estimate height() const { return height_; }
  /// Another output at the maximum. Its error includes that of the place.
  [[nodiscard]] Estimate at_maximum(const std::vector<Series>& values) const;

  /// The scatter of the points about the fit, or 0 if it passes through them all.
  [[nodiscard]] double residual() const { return residual_; }
  /// The residual over what the noise explains: about 1 for a good fit, and undefined without noise.
  [[nodiscard]] double misfit() const { return misfit_; }
  /// Whether the misfit is more than chance.
  [[nodiscard]] bool fits_badly() const { return misfit_ > tolerable_misfit_; }
  /// What is left of the slant of a ridge; 0 if the fit is not curved downward along the first axis.
  [[nodiscard]] double slant() const;
  /// The share of the halves whose maximum lies on the low or the high side of the box.
  [[nodiscard]] double share_on_side(std::size_t axis, bool is_high) const;
  /// The distance at which a parabola like the steeper flank has fallen half the way to `floor`. May be infinite.
  [[nodiscard]] double width(std::size_t axis, double floor) const;

 private:
  [[nodiscard]] Quartic fit_half(const std::vector<Series>& values, std::size_t half) const;
  void measure_residuals(const std::vector<Position>& positions, const std::vector<Series>& heights);
  /// The distance from the maximum to where the fit has fallen by `depth` or the box ends, and the fall there.
  [[nodiscard]] std::pair<double, double> flank(std::size_t axis, double end, double depth) const;

  QuarticBasis basis_;
  Shear shear_;
  std::vector<Quartic> fits_;     ///< of all trials, then of each half
  std::vector<Position> places_;  ///< likewise
  Position errors_{};
  Position maximum_errors_{};
  Estimate height_;
  double residual_ = 0;
  double misfit_ = undefined;
  double tolerable_misfit_ = infinity;
};

/// A window reaches down this share of the way from the peak to its floor, if the noise is strong.
inline constexpr double window_depth = 0.4;

}  // namespace stochres

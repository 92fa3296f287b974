// The height, baseline and width of a peak, read from the points of a grid or a window without a fit.
#pragma once

#include <vector>

#include "adaptive/quartic.hpp"
#include "adaptive/trial_store.hpp"

namespace stochres {

class PeakProfile {
 public:
  PeakProfile() = default;
  /// `scatter` stands in for the error of a height that has none.
  PeakProfile(const std::vector<Position>& positions, const std::vector<Series>& heights, double scatter = 0);

  /// The index of the highest position.
  [[nodiscard]] std::size_t best() const { return best_; }
  /// Whether noise could explain all differences.
  [[nodiscard]] bool is_flat() const;
  /// Whether somewhere beyond a position all the positions across the axis lie clearly below the highest.
  [[nodiscard]] bool falls(std::size_t axis, double position, bool is_upward) const;
  /// The level from which the peak rises along an axis: the higher of the two sides' lowest. Undefined if it is flat.
  [[nodiscard]] double floor(std::size_t axis) const;
  /// The same for the highest position at each position of the axis.
  [[nodiscard]] double crest_floor(std::size_t axis) const;
  /// The positions on either side of the highest position at which the heights first pass below a level, or else end.
  [[nodiscard]] std::pair<double, double> extent(std::size_t axis, double depth) const;

 private:
  struct Mark {
    Position position;
    double height = 0;
    bool is_low = false;
  };

  /// From the highest position outward, on the line through it.
  [[nodiscard]] std::vector<Mark> side(std::size_t axis, bool is_upward) const;

  std::vector<Mark> marks_;
  std::size_t best_ = 0;
};

}  // namespace stochres

#include "adaptive/peak_profile.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

namespace stochres {

PeakProfile::PeakProfile(const std::vector<Position>& positions, const std::vector<Series>& heights, double scatter) {
  const auto highest = std::ranges::max_element(heights, {}, [](const Series& series) { return series.front(); });
  best_ = static_cast<std::size_t>(highest - heights.begin());
  // The threshold of significance, in standard errors of a difference: about the range of as many equal means.
  const double clear = 0.7 + 2 * std::sqrt(std::log(static_cast<double>(positions.size())));
  for (std::size_t i = 0; i < positions.size(); ++i) {
    Series gap = *highest;
    for (std::size_t half = 0; half < gap.size(); ++half) gap[half] -= heights[i][half];
    const double rounding = 1e-12 * std::abs(highest->front());
    const double error = error_of(gap) > rounding ? error_of(gap) : std::max(std::numbers::sqrt2 * scatter, rounding);
    marks_.push_back({positions[i], heights[i].front(), gap.front() > clear * error});
  }
}

bool PeakProfile::is_flat() const { return std::ranges::none_of(marks_, &Mark::is_low); }

bool PeakProfile::falls(std::size_t axis, double position, bool is_upward) const {
  std::map<double, bool> is_all_low;
  for (const Mark& mark : marks_) {
    if (is_upward ? mark.position[axis] <= position : mark.position[axis] >= position) continue;
    is_all_low.try_emplace(mark.position[axis], true).first->second &= mark.is_low;
  }
  return std::ranges::any_of(is_all_low, [](const auto& slice) { return slice.second; });
}

std::vector<PeakProfile::Mark> PeakProfile::side(std::size_t axis, bool is_upward) const {
  const Position& top = marks_[best_].position;
  const auto distance = [&](const Mark& mark) { return (mark.position[axis] - top[axis]) * (is_upward ? 1 : -1); };
  std::vector<Mark> marks = marks_;
  std::erase_if(marks,
                [&](const Mark& mark) { return mark.position[1 - axis] != top[1 - axis] || distance(mark) < 0; });
  std::ranges::sort(marks, {}, distance);
  return marks;
}

double PeakProfile::floor(std::size_t axis) const {
  const std::array sides{side(axis, false), side(axis, true)};
  const double length = sides[1].back().position[axis] - sides[0].back().position[axis];
  double of_long = undefined;
  double of_any = undefined;
  for (const std::vector<Mark>& marks : sides) {
    if (std::ranges::none_of(marks, &Mark::is_low)) continue;
    const double lowest = std::ranges::min(marks, {}, &Mark::height).height;
    of_any = std::fmax(of_any, lowest);
    // A side that the range cuts short does not show how far the peak falls.
    if (std::abs(marks.back().position[axis] - marks.front().position[axis]) >= length / 4)
      of_long = std::fmax(of_long, lowest);
  }
  return std::isnan(of_long) ? of_any : of_long;
}

double PeakProfile::crest_floor(std::size_t axis) const {
  std::map<double, Mark> highest;
  for (const Mark& mark : marks_) {
    Mark& kept = highest.try_emplace(mark.position[axis], mark).first->second;
    if (mark.height > kept.height) kept = mark;
  }
  PeakProfile crest;
  for (auto [position, mark] : highest) {
    if (position == marks_[best_].position[axis]) crest.best_ = crest.marks_.size();
    mark.position[1 - axis] = 0;
    crest.marks_.push_back(mark);
  }
  return std::fmax(crest.floor(axis), floor(axis));
}

std::pair<double, double> PeakProfile::extent(std::size_t axis, double depth) const {
  const double level = std::lerp(marks_[best_].height, floor(axis), depth);
  const auto crossing = [&](const std::vector<Mark>& marks) {
    const auto under = std::ranges::find_if(marks, [&](const Mark& mark) { return mark.height < level; });
    if (under == marks.end()) return marks.back().position[axis];
    const Mark& over = *(under - 1);
    return std::lerp(over.position[axis], under->position[axis], (over.height - level) / (over.height - under->height));
  };
  return {crossing(side(axis, false)), crossing(side(axis, true))};
}

}  // namespace stochres

#include "adaptive/peak_profile.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

namespace stochres {

Terrain::Terrain(const std::vector<Spot>& spots, const std::vector<Series>& heights, double scatter) {
  const auto highest = std::ranges::max_element(heights, {}, [](const Series& series) { return series.front(); });
  best_ = static_cast<std::size_t>(highest - heights.begin());
  // In standard errors of a difference. The luckiest and the unluckiest of many equals lie almost this far apart.
  const double clear = 0.7 + 2 * std::sqrt(std::log(static_cast<double>(spots.size())));
  for (std::size_t i = 0; i < spots.size(); ++i) {
    Series gap = *highest;
    for (std::size_t half = 0; half < gap.size(); ++half) gap[half] -= heights[i][half];
    const double rounding = 1e-12 * std::abs(highest->front());
    const double error = error_of(gap) > rounding ? error_of(gap) : std::max(std::numbers::sqrt2 * scatter, rounding);
    marks_.push_back({spots[i], heights[i].front(), gap.front() > clear * error});
  }
}

bool Terrain::is_flat() const { return std::ranges::none_of(marks_, &Mark::is_low); }

bool Terrain::falls(std::size_t axis, double position, bool is_upward) const {
  std::map<double, bool> is_all_low;
  for (const Mark& mark : marks_) {
    if (is_upward ? mark.spot[axis] <= position : mark.spot[axis] >= position) continue;
    is_all_low.try_emplace(mark.spot[axis], true).first->second &= mark.is_low;
  }
  return std::ranges::any_of(is_all_low, [](const auto& slice) { return slice.second; });
}

std::vector<Terrain::Mark> Terrain::side(std::size_t axis, bool is_upward) const {
  const Spot& top = marks_[best_].spot;
  const auto distance = [&](const Mark& mark) { return (mark.spot[axis] - top[axis]) * (is_upward ? 1 : -1); };
  std::vector<Mark> marks = marks_;
  std::erase_if(marks, [&](const Mark& mark) { return mark.spot[1 - axis] != top[1 - axis] || distance(mark) < 0; });
  std::ranges::sort(marks, {}, distance);
  return marks;
}

double Terrain::floor(std::size_t axis) const {
  const std::array sides{side(axis, false), side(axis, true)};
  const double length = sides[1].back().spot[axis] - sides[0].back().spot[axis];
  double of_long = undefined;
  double of_any = undefined;
  for (const std::vector<Mark>& marks : sides) {
    if (std::ranges::none_of(marks, &Mark::is_low)) continue;
    const double lowest = std::ranges::min(marks, {}, &Mark::height).height;
    of_any = std::fmax(of_any, lowest);
    // A side that the range cuts short does not show how far the peak falls.
    if (std::abs(marks.back().spot[axis] - marks.front().spot[axis]) >= length / 4)
      of_long = std::fmax(of_long, lowest);
  }
  return std::isnan(of_long) ? of_any : of_long;
}

double Terrain::crest_floor(std::size_t axis) const {
  std::map<double, Mark> highest;
  for (const Mark& mark : marks_) {
    Mark& kept = highest.try_emplace(mark.spot[axis], mark).first->second;
    if (mark.height > kept.height) kept = mark;
  }
  Terrain crest;
  for (auto [position, mark] : highest) {
    if (position == marks_[best_].spot[axis]) crest.best_ = crest.marks_.size();
    mark.spot[1 - axis] = 0;
    crest.marks_.push_back(mark);
  }
  return std::fmax(crest.floor(axis), floor(axis));
}

std::pair<double, double> Terrain::extent(std::size_t axis, double depth) const {
  const double level = std::lerp(marks_[best_].height, floor(axis), depth);
  const auto crossing = [&](const std::vector<Mark>& marks) {
    const auto under = std::ranges::find_if(marks, [&](const Mark& mark) { return mark.height < level; });
    if (under == marks.end()) return marks.back().spot[axis];
    const Mark& over = *(under - 1);
    return std::lerp(over.spot[axis], under->spot[axis], (over.height - level) / (over.height - under->height));
  };
  return {crossing(side(axis, false)), crossing(side(axis, true))};
}

}  // namespace stochres

#include "adaptive/peak_fit.hpp"

#include <algorithm>
#include <cmath>

namespace stochres {
namespace {

/// The best place in a box with whole numbers on the integer axes from `first` on. `free` is the best of all.
Position whole_maximum(const Quartic& fit, const std::vector<SearchAxis>& axes, std::size_t first, Box box,
                       Position free) {
  if (first == axes.size()) return free;
  const SearchAxis& axis = axes[first];
  if (!axis.is_integer()) return whole_maximum(fit, axes, first + 1, box, free);
  const auto held_at = [&](double whole) {
    Box held = box;
    held.low[first] = held.high[first] = std::clamp(axis.position(whole), box.low[first], box.high[first]);
    return whole_maximum(fit, axes, first + 1, held, fit.maximum(held));
  };
  const Position below = held_at(std::floor(axis.value(free[first])));
  const Position above = held_at(std::ceil(axis.value(free[first])));
  return fit(above) > fit(below) ? above : below;
}

double error_along(const std::vector<Position>& places, std::size_t axis, Shear shear) {
  Series series;
  for (const Position& place : places) series.push_back(shear.place(place)[axis]);
  return error_of(series);
}

}  // namespace

PeakFit::PeakFit(const std::vector<SearchAxis>& axes, const std::vector<Position>& positions,
                 const std::vector<Series>& heights, Shear shear)
    : basis_(positions), shear_(shear) {
  std::vector<Position> free;
  for (std::size_t half = 0; half < heights.front().size(); ++half) {
    const Quartic& fit = fits_.emplace_back(fit_half(heights, half));
    places_.push_back(whole_maximum(fit, axes, 0, box(), free.emplace_back(fit.maximum(box()))));
  }
  // On an integer axis, rounding understates the error far from a tie between two values, and adds to it near one.
  for (std::size_t d = 0; d < axes.size(); ++d) {
    errors_[d] = std::max(error_along(places_, d, shear), error_along(free, d, shear));
    maximum_errors_[d] = std::max(error_along(places_, d, {}), error_along(free, d, {}));
  }
  height_ = at_maximum(heights);
  // The fitted maximum has a selection bias, equal to what the fit loses over the scatter of its location.
  // Evaluating the fit at the maxima of the half-samples removes it.
  RunningMoments lowered;
  for (std::size_t half = 1; half < places_.size(); ++half) lowered.add(fits_.front()(places_[half]));
  if (lowered.count > 0) height_.value = lowered.mean;
  measure_residuals(positions, heights);
}

Quartic PeakFit::fit_half(const std::vector<Series>& values, std::size_t half) const {
  std::vector<double> picked(values.size());
  std::ranges::transform(values, picked.begin(), [&](const Series& series) { return series[half]; });
  return basis_.fit(picked);
}

Estimate PeakFit::at_maximum(const std::vector<Series>& values) const {
  Series series;
  for (std::size_t half = 0; half < places_.size(); ++half) series.push_back(fit_half(values, half)(places_[half]));
  return {series.front(), error_of(series)};
}

void PeakFit::measure_residuals(const std::vector<Position>& positions, const std::vector<Series>& heights) {
  if (positions.size() <= basis_.terms()) return;
  double squares = 0;
  double noise = 0;
  for (std::size_t i = 0; i < positions.size(); ++i) {
    Series residuals = heights[i];
    for (std::size_t half = 0; half < fits_.size(); ++half) residuals[half] -= fits_[half](positions[i]);
    squares += residuals.front() * residuals.front();
    noise += std::pow(error_of(residuals), 2);
  }
  const auto freedom = static_cast<double>(positions.size() - basis_.terms());
  residual_ = std::sqrt(squares / freedom);
  tolerable_misfit_ = 1 + 2.2 / std::sqrt(freedom);
  if (std::sqrt(noise) > 1e-12 * std::abs(height_.value)) misfit_ = std::sqrt(squares / noise);
}

double PeakFit::location_error(std::size_t axis) const {
  const double length = box().high[axis] - box().low[axis];
  if (maximum_errors_[axis] > 1e-6 * length) return maximum_errors_[axis];
  const double fall =
      std::max(flank(axis, box().low[axis], infinity).second, flank(axis, box().high[axis], infinity).second);
  return fall > 0 ? std::min(residual_ / fall, 1.0) * length / 2 : length / 2;
}

double PeakFit::slant() const {
  const Position step{(box().high[0] - box().low[0]) / 3, (box().high[1] - box().low[1]) / 3};
  if (step[0] == 0 || step[1] == 0) return 0;
  const auto at = [&](double i, double j) {
    return fits_.front()({box().low[0] + (1.5 + i) * step[0], box().low[1] + (1.5 + j) * step[1]});
  };
  const double curvature = at(1, 0) - 2 * at(0, 0) + at(-1, 0);
  const double twist = (at(1, 1) - at(1, -1) - at(-1, 1) + at(-1, -1)) / 4;
  return curvature < 0 ? std::clamp(-twist / curvature, -1.5, 1.5) * step[0] / step[1] : 0;
}

double PeakFit::share_on_side(std::size_t axis, bool is_high) const {
  const double side = is_high ? box().high[axis] : box().low[axis];
  const auto count = std::ranges::count(places_, side, [&](const Position& place) { return place[axis]; });
  return static_cast<double>(count) / static_cast<double>(places_.size());
}

std::pair<double, double> PeakFit::flank(std::size_t axis, double end, double depth) const {
  constexpr int steps = 64;
  const Quartic& fit = fits_.front();
  Position position = maximum();
  for (int step = 1; step <= steps && fit(maximum()) - fit(position) < depth; ++step) {
    position[axis] = std::lerp(maximum()[axis], end, static_cast<double>(step) / steps);
  }
  return {std::abs(position[axis] - maximum()[axis]), fit(maximum()) - fit(position)};
}

double PeakFit::width(std::size_t axis, double floor) const {
  const double prominence = height_.value - floor;
  double least = infinity;
  for (const double end : {box().low[axis], box().high[axis]}) {
    const bool is_stub = std::abs(end - maximum()[axis]) < (box().high[axis] - box().low[axis]) / 4;
    const auto [distance, fall] = flank(axis, end, window_depth * prominence);
    if (!is_stub && fall > 0) least = std::min(least, distance * std::sqrt(prominence / (2 * fall)));
  }
  return least;
}

}  // namespace stochres

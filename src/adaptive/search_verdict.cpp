// From a fit to the optimum, its flag, and the number of trials that the tolerance needs.
#include <algorithm>
#include <cmath>

#include "adaptive/search.hpp"
#include "adaptive/until.hpp"

namespace stochres {

double Search::excess(const PeakFit& fit) const {
  double largest = 0;
  for (std::size_t d = 0; d < axes_.size() && std::isfinite(goal_->tolerance); ++d) {
    largest = std::max(
        largest, std::fmax(fit.location_error(d), fit.error(d)) / axes_[d].leeway(fit.place()[d], goal_->tolerance));
  }
  return largest;
}

std::size_t Search::wanted_trials(const View& view, const PeakFit& fit) const {
  std::size_t wanted = trials_;
  const bool trials_differ = fit.height().error > 1e-12 * std::abs(fit.height().value);
  if (optimum_.flag <= PeakFlag::imprecise && trials_differ && excess(fit) > 1) {
    wanted = grown_trials(trials_, excess(fit), goal_->most);
  }
  if (const std::optional<Until>& until = study_->adaptive.until) {
    for (const Observation& seen : view.observations)
      wanted = std::max(wanted, check_targets(*until, seen.summary, trials_).trials);
  }
  return wanted;
}

PeakFlag Search::flag_along(std::size_t axis, const PeakProfile& near, const PeakFit& fit) const {
  const double place = fit.place()[axis];
  int falling_sides = 0;
  PeakFlag flag = PeakFlag::ok;
  for (const bool is_high : {false, true}) {
    falling_sides += grid_.falls(axis, place, is_high) || near.falls(axis, fit.maximum()[axis], is_high) ? 1 : 0;
    if (fit.share_on_side(axis, is_high) < 0.25) continue;
    // The fit ends where the range does, or where the output is undefined, or else the window is in the wrong place.
    const double end = is_high ? fit.box().high[axis] : fit.box().low[axis];
    const bool is_wall = is_high ? end == axes_[axis].high() || end < hull_.high[axis]
                                 : end == axes_[axis].low() || end > hull_.low[axis];
    flag = std::max(flag, is_wall ? PeakFlag::edge : PeakFlag::imprecise);
  }
  if (falling_sides == 2) return flag;
  return falling_sides == 1 ? PeakFlag::edge : PeakFlag::no_peak;
}

void Search::conclude(const View& view, const PeakFit& fit) {
  const PeakProfile near(view.positions, view.heights, fit.residual());
  const auto misses_target = [&](const Observation& seen) {
    return study_->adaptive.until &&
           check_targets(*study_->adaptive.until, seen.summary, trials_).status == TargetStatus::missed;
  };
  const bool is_short = excess(fit) > 1 || std::ranges::any_of(view.observations, misses_target);
  optimum_.flag = is_short ? PeakFlag::imprecise : PeakFlag::ok;
  optimum_.trials = trials_;
  bool has_height = false;
  for (std::size_t d = 0; d < axes_.size(); ++d) {
    const PeakFlag flag = flag_along(d, near, fit);
    const double value = axes_[d].value(fit.place()[d]);
    optimum_.flag = std::max(optimum_.flag, flag);
    optimum_.location[d] = {};
    if (flag == PeakFlag::no_peak) continue;
    has_height = true;
    optimum_.location[d].value = axes_[d].is_integer() ? std::round(value) : value;
    if (flag != PeakFlag::edge) optimum_.location[d].error = fit.error(d) * axes_[d].slope(fit.place()[d]);
  }
  for (std::size_t i = 0; i < outputs_.size(); ++i) {
    std::vector<Series> values;
    for (const Observation& seen : view.observations) {
      if (const auto found = seen.series.find(outputs_[i].name); found != seen.series.end())
        values.push_back(found->second);
    }
    Estimate estimate;
    if (has_height && outputs_[i].name == goal_->of) {
      estimate = fit.height();
      if (goal_->is_minimum) estimate.value = -estimate.value;
    } else if (has_height && values.size() == view.positions.size()) {
      estimate = fit.at_maximum(values);
    }
    optimum_.outputs[i] = {estimate.value, estimate.error};
  }
}

}  // namespace stochres

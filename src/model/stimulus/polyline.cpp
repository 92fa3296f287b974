#include "model/stimulus/polyline.hpp"

#include <algorithm>

namespace stochres {

double Polyline::at(double step) const {
  double value = 0;
  sample(step, {&value, 1});
  return value;
}

void Polyline::fill(Step first, std::span<double> values) const { sample(static_cast<double>(first), values); }

void Polyline::sample(double first, std::span<double> values) const {
  const std::vector<double>& t = samples_->times;
  const std::vector<double>& s = samples_->values;
  const auto time = [&](std::size_t i) { return std::max(t.front(), (first + static_cast<double>(i)) * dt_); };
  auto right = static_cast<std::size_t>(std::ranges::upper_bound(t, time(0)) - t.begin());
  std::size_t i = 0;
  for (; right < t.size() && i < values.size(); ++right) {
    const double left = t[right - 1];
    const double height = s[right - 1];
    const double slope = (s[right] - height) / (t[right] - left);
    for (; i < values.size() && time(i) < t[right]; ++i) values[i] = height + slope * (time(i) - left);
  }
  std::ranges::fill(values.subspan(i), s.back());
}

bool Polyline::has_detail_within_a_step() const {
  const std::vector<double>& times = samples_->times;
  return std::ranges::adjacent_find(times, [&](double a, double b) { return b - a < 0.999 * dt_; }) != times.end();
}

}  // namespace stochres

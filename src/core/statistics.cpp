#include "core/statistics.hpp"

#include <cmath>

namespace stochres {

Estimate mean_of(std::span<const double> values, Groups groups) {
  Estimate estimate;
  double sum = 0;
  for (const double x : values) {
    if (std::isnan(x)) continue;
    sum += x;
    ++estimate.count;
  }
  if (estimate.count == 0) return estimate;
  const auto count = static_cast<double>(estimate.count);
  estimate.value = sum / count;

  const std::size_t stride = groups.among(values.size());
  double squares = 0;
  double filled = 0;
  for (std::size_t group = 0; group < stride; ++group) {
    double deviation = 0;
    bool any = false;
    for (std::size_t i = group; i < values.size(); i += stride) {
      if (std::isnan(values[i])) continue;
      deviation += values[i] - estimate.value;
      any = true;
    }
    squares += deviation * deviation;
    filled += any ? 1 : 0;
  }
  if (filled > 1) estimate.error = std::sqrt(squares * filled / (filled - 1)) / count;
  return estimate;
}

double jackknife_error(std::span<const double> left_out) {
  const Estimate scatter = mean_of(left_out);
  return scatter.count == left_out.size() ? scatter.error * static_cast<double>(scatter.count - 1) : undefined;
}

}  // namespace stochres

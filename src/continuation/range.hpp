// The range of a parameter. Curves see its coordinate: the value itself, or on a log scale its logarithm.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace stochres {

class Range {
 public:
  /// The ends are values.
  Range(double from_value, double to_value, std::size_t step_count = 1, bool is_log = false)
      : steps(step_count),
        from(is_log ? std::log(from_value) : from_value),
        to(is_log ? std::log(to_value) : to_value),
        low(std::min(from, to)),
        high(std::max(from, to)),
        step((high - low) / static_cast<double>(steps)),
        lowest_value_(std::min(from_value, to_value)),
        highest_value_(std::max(from_value, to_value)),
        is_log_(is_log) {}

  [[nodiscard]] double coordinate(double value) const { return is_log_ ? std::log(value) : value; }
  /// Exact at the ends.
  [[nodiscard]] double value(double x) const {
    return x <= low ? lowest_value_ : (x >= high ? highest_value_ : (is_log_ ? std::exp(x) : x));
  }

  [[nodiscard]] double width() const { return high - low; }
  [[nodiscard]] bool contains(double x) const { return x >= low && x <= high; }
  /// From x toward the middle.
  [[nodiscard]] double inward(double x, double length) const {
    return x + std::min(length, width() / 2) * (x < (low + high) / 2 ? 1 : -1);
  }
  /// The other point of a finite difference at x.
  [[nodiscard]] double nudged(double x) const { return inward(x, 1e-8 * std::max(std::abs(x), width())); }
  /// The equations may be singular at an end, as where the noise is 0. A curve that comes this near has reached it.
  [[nodiscard]] double margin() const { return 0.1 * step; }
  [[nodiscard]] double snapped(double x) const { return x - low <= margin() ? low : (high - x <= margin() ? high : x); }
  [[nodiscard]] bool is_near_end(double x) const { return std::min(x - low, high - x) <= margin(); }
  /// The k-th of `count` evenly spread places, which keep off the ends.
  [[nodiscard]] double sample(std::size_t k, std::size_t count) const {
    constexpr double inset = 0.03;
    return low + width() * ((static_cast<double>(k) + inset) / (static_cast<double>(count - 1) + 2 * inset));
  }

  std::size_t steps;
  double from;
  double to;
  double low;
  double high;
  double step;  ///< positive

 private:
  double lowest_value_;
  double highest_value_;
  bool is_log_;
};

}  // namespace stochres

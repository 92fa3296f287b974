#include "study/spacing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>

#include "core/text.hpp"

namespace stochres {
namespace {

/// The extra digits keep rounding errors, and differences between maths libraries, far below the 14th digit.
using Wide = long double;

/// A step that misses the end by less than this share of itself has reached it.
constexpr Wide step_slack = 1e-9L;

/// The decimal that the user wrote, not its binary neighbour.
Wide as_written(double x) { return std::strtold(exact_text(x).c_str(), nullptr); }

int decade(Wide x) { return static_cast<int>(std::floor(std::log10(std::abs(x)))); }

/// Rounds to 14 digits, or to fewer where `x` is what cancellation has left of terms of the size of `terms`.
double to_decimal(Wide x, Wide terms) {
  if (x == 0) return 0;
  const int trusted = std::numeric_limits<Wide>::digits10 - 2;
  const int last = std::max(decade(x) - 13, decade(std::max(std::abs(x), std::abs(terms))) - trusted);
  const long long digits = std::llround(x / std::pow(Wide{10}, last));
  return parse_number(fmt::format("{}e{}", digits, last)).value_or(static_cast<double>(x));
}

Wide steps_between(double from, double to, double step) {
  return (as_written(to) - as_written(from)) / as_written(step);
}

}  // namespace

double spaced_value(double from, double to, std::size_t index, std::size_t points, bool is_logarithmic) {
  if (index + 1 == points) return to;
  if (index == 0) return from;
  const Wide first = as_written(from);
  const Wide last = as_written(to);
  const Wide share = static_cast<Wide>(index) / static_cast<Wide>(points - 1);
  return is_logarithmic ? to_decimal(first * std::exp(std::log(last / first) * share), 0)
                        : to_decimal(first + (last - first) * share, first);
}

std::vector<double> spaced_values(double from, double to, std::size_t points, bool is_logarithmic) {
  std::vector<double> values(points);
  for (std::size_t i = 0; i < points; ++i) values[i] = spaced_value(from, to, i, points, is_logarithmic);
  return values;
}

double stepped_length(double from, double to, double step) {
  return static_cast<double>(std::floor(steps_between(from, to, step) + step_slack) + 1);
}

std::vector<double> stepped_values(double from, double to, double step) {
  const Wide first = as_written(from);
  const Wide stride = as_written(step);
  std::vector<double> values(static_cast<std::size_t>(stepped_length(from, to, step)), from);
  for (std::size_t i = 1; i < values.size(); ++i) values[i] = to_decimal(first + stride * static_cast<Wide>(i), first);
  const auto taken = static_cast<Wide>(values.size() - 1);
  if (taken > 0 && steps_between(from, to, step) - taken < step_slack) values.back() = to;
  return values;
}

}  // namespace stochres

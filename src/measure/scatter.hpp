// Means and covariances over the units of one trial at one step.
#pragma once

#include <array>
#include <span>
#include <string>

namespace stochres {

/// The mean of term(i) for i below `size`. Four partial sums in a fixed order keep the additions from waiting.
template <class Term>
double average(std::size_t size, Term term) {
  std::array<double, 4> sums{};
  std::size_t i = 0;
  for (; i + sums.size() <= size; i += sums.size()) {
    sums = {sums[0] + term(i), sums[1] + term(i + 1), sums[2] + term(i + 2), sums[3] + term(i + 3)};
  }
  double sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
  for (; i < size; ++i) sum += term(i);
  return sum / static_cast<double>(size);
}

inline double unit_mean(std::span<const double> x) {
  return x.size() == 1 ? x[0] : average(x.size(), [&](std::size_t i) { return x[i]; });
}

/// q = (1/N) sum of (x_i - X)^2.
inline double unit_spread(std::span<const double> x) {
  if (x.size() == 1) return 0;
  const double mean = unit_mean(x);
  return average(x.size(), [&](std::size_t i) { return (x[i] - mean) * (x[i] - mean); });
}

inline std::string squared_unit(const std::string& unit) { return unit.empty() ? "" : unit + "^2"; }

}  // namespace stochres

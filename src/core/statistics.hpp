#pragma once

#include <array>
#include <span>

#include "core/options.hpp"

namespace stochres {

struct Estimate {
  double value = undefined;
  double error = undefined;  ///< standard error
  std::size_t count = 0;     ///< of the trials in which the value was defined
};

/// Trials that share a random graph are not independent, so errors are taken over groups of trials.
class Groups {
 public:
  /// Trial i belongs to group i mod `shared`. With 0 or 1, every trial is a group of its own.
  explicit Groups(std::size_t shared = 0) : shared_(shared) {}

  [[nodiscard]] std::size_t among(std::size_t trials) const {
    return shared_ > 1 && shared_ < trials ? shared_ : trials;
  }

 private:
  std::size_t shared_;
};

/// The mean of the defined values, summed in order, with its standard error over the groups.
Estimate mean_of(std::span<const double> values, Groups groups = Groups{});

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

/// The standard error of a statistic, from its values with one group left out at a time.
double jackknife_error(std::span<const double> left_out);

/// Mean and variance of a stream of numbers, by Welford's updates.
struct RunningMoments {
  double count = 0;
  double mean = 0;
  double squares = 0;

  void add(double x) {
    const double distance = x - mean;
    count += 1;
    mean += distance / count;
    squares += distance * (x - mean);
  }
  [[nodiscard]] double variance() const { return squares / (count - 1); }
  template <class Io>
  void archive(Io& io) {
    io(count, mean, squares);
  }
};

}  // namespace stochres

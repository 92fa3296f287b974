// Equal bins from 0 to a largest value, as the keys `max` and `bins` give them.
#pragma once

#include <string>
#include <vector>

#include "core/limits.hpp"
#include "measure/measure.hpp"

namespace stochres {

class Histogram {
 public:
  explicit Histogram(const Options& options) : width_(options("max") / options("bins")), size_(options.count("bins")) {}

  static std::vector<Option> options(const std::string& noun) {
    return {Option::number("max", undefined, "the bins reach from 0 to this " + noun, positive).required(),
            Option::integer("bins", 100, "number of bins", {1, limits::bins})};
  }

  [[nodiscard]] Grid centres() const { return {width_ / 2, width_, size_}; }
  /// Of a trial's counts.
  [[nodiscard]] double bytes() const { return static_cast<double>(size_ * sizeof(double)); }
  /// One for each bin, and one for what lies beyond.
  [[nodiscard]] std::vector<double> no_counts() const { return std::vector<double>(size_ + 1); }

  void add(std::vector<double>& counts, double value) const {
    const double bin = tolerant_floor(value / width_);
    counts[bin < static_cast<double>(size_) ? static_cast<std::size_t>(bin) : size_] += 1;
  }

  /// Its integral is the share of the values that lie within the bins. Without any value it stays undefined.
  void set_density(const std::vector<double>& counts, std::span<double> density) const {
    double total = 0;
    for (const double count : counts) total += count;
    for (std::size_t i = 0; i < size_ && total > 0; ++i) density[i] = counts[i] / (total * width_);
  }

 private:
  double width_;
  std::size_t size_;
};

}  // namespace stochres

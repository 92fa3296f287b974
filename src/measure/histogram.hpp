// Equal bins between two values.
#pragma once

#include <string>
#include <vector>

#include "core/limits.hpp"
#include "measure/measure.hpp"

namespace stochres {

class Histogram {
 public:
  /// From 0 up to the key `max`, which lies beyond them.
  explicit Histogram(const Options& options) : width_(options("max") / options("bins")), size_(options.count("bins")) {}
  /// Both ends lie within them.
  Histogram(Bounds range, std::size_t bins)
      : from_(range.low), top_(range.high), width_((range.high - range.low) / static_cast<double>(bins)), size_(bins) {}

  static std::vector<Option> options(const std::string& noun) {
    return {Option::number("max", undefined, "the bins reach from 0 to this " + noun, positive).required(),
            bins_option()};
  }
  static Option bins_option() { return Option::integer("bins", 100, "number of bins", {1, limits::bins}); }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Grid centres() const { return {from_ + width_ / 2, width_, size_}; }
  /// Of a trial's counts.
  [[nodiscard]] double bytes() const { return static_cast<double>(size_ * sizeof(double)); }
  /// One for each bin, and one for what lies beyond.
  [[nodiscard]] std::vector<double> no_counts() const { return std::vector<double>(size_ + 1); }

  /// size() for a value outside.
  [[nodiscard]] std::size_t bin(double value) const {
    const double place = (value - from_) * scale_ + rounding_slack(0);
    if (place >= 0 && place < limit_) return static_cast<std::size_t>(static_cast<std::int64_t>(place));
    return value == top_ ? size_ - 1 : size_;
  }
  void add(std::vector<double>& counts, double value) const { counts[bin(value)] += 1; }

  /// Its integral is the share of the values that lie within the bins. Without any value it stays undefined.
  void set_density(const std::vector<double>& counts, std::span<double> density) const {
    double total = 0;
    for (const double count : counts) total += count;
    for (std::size_t i = 0; i < size_ && total > 0; ++i) density[i] = counts[i] / (total * width_);
  }

 private:
  double from_ = 0;
  double top_ = undefined;
  double width_;
  std::size_t size_;
  double scale_ = (1 + 2e-15) / width_;  ///< so that a value on an edge counts above it, however it was rounded
  double limit_ = static_cast<double>(size_);
};

}  // namespace stochres

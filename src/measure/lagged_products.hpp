// The sums from which the autocovariance of a stream of samples follows, in memory that does not grow with it.
#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include "core/archive.hpp"
#include "measure/fourier.hpp"

namespace stochres {

/// For each lag, over all pairs of samples so far apart.
struct PairSums {
  std::vector<double> products;
  std::vector<double> members;  ///< the sum of both samples
  double samples = 0;

  [[nodiscard]] double mean() const { return members.front() / (2 * samples); }
  [[nodiscard]] double covariance(std::size_t lag, double about) const {
    return (products[lag] - about * members[lag]) / (samples - static_cast<double>(lag)) + about * about;
  }
  void archive(Archive& io) { io(products, members, samples); }
};

class LaggedProducts {
 public:
  explicit LaggedProducts(std::size_t longest_lag)
      : longest_(longest_lag), block_(block_size(longest_lag)), filled_(longest_lag), products_(longest_lag + 1) {}

  /// A transform of this size costs little for each sample that is new in it.
  static std::size_t block_size(std::size_t longest_lag) { return std::bit_ceil(3 * longest_lag); }

  void add(double x) {
    block_[filled_++] = x;
    if (filled_ == block_.size()) close_block();
  }

  [[nodiscard]] double latest() const { return block_[filled_ - 1]; }

  /// Ends a stream of at least the longest lag, and begins another.
  PairSums take() {
    close_block();
    PairSums sums{products_, {2 * sum_}, samples_};
    for (std::size_t lag = 0; lag < longest_; ++lag)
      sums.members.push_back(sums.members.back() - first_[lag] - block_[longest_ - 1 - lag]);
    *this = LaggedProducts(longest_);
    return sums;
  }

  void archive(Archive& io) { io(block_, filled_, products_, first_, sum_, samples_); }

 private:
  void close_block() {
    const auto begin = block_.begin() + static_cast<std::ptrdiff_t>(longest_);
    const auto end = block_.begin() + static_cast<std::ptrdiff_t>(filled_);
    if (begin == end) return;
    if (first_.empty()) first_.assign(begin, begin + static_cast<std::ptrdiff_t>(longest_));
    std::fill(end, block_.end(), 0);
    add_lagged_products(std::span(block_).first(std::bit_ceil(filled_)), products_);
    std::for_each(begin, end, [&](double x) { sum_ += x; });
    samples_ += static_cast<double>(filled_ - longest_);
    std::copy(end - static_cast<std::ptrdiff_t>(longest_), end, block_.begin());
    filled_ = longest_;
  }

  std::size_t longest_;
  std::vector<double> block_;  ///< as many earlier samples as the longest lag, and then the new ones
  std::size_t filled_;
  std::vector<double> products_;
  std::vector<double> first_;  ///< as many samples as the longest lag
  double sum_ = 0;
  double samples_ = 0;
};

}  // namespace stochres

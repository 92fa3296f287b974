// The mutual information of two binned values, from the counts of all trials together.
#pragma once

#include <array>

#include "core/trials.hpp"

namespace stochres {

/// All in bits.
struct MutualInformation {
  /// Each row holds a trial's shares of its samples, as [bin of the one][bin of the other].
  MutualInformation(const Field& shares, std::size_t bins, Groups groups);

  /// A jackknife over the groups gives the error, and takes off the bias of finite counts, however the samples of a
  /// trial are correlated. One trial has neither.
  Estimate estimate;
  /// About what it leaves of that bias, from the share of the cells that only one group has visited.
  double residual_bias = 0;
  // For each of the two.
  std::array<std::size_t, 2> used_bins{};
  std::array<double, 2> fullest_bin{};  ///< its share of the samples
};

}  // namespace stochres

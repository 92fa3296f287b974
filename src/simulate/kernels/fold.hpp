// The mean over the units of a trial, in an order that no width of vector changes.
#pragma once

#include "simulate/kernels.hpp"
#include "simulate/kernels/pack.hpp"

namespace stochres::HWY_NAMESPACE {

/// Pairwise: first the neighbours, then the pairs, and so on.
template <class Real, std::size_t width>
HWY_INLINE Real tree_sum(const Real* shares) {
  if constexpr (width == 1) {
    return *shares;
  } else {
    return tree_sum<Real, width / 2>(shares) + tree_sum<Real, width / 2>(shares + width / 2);
  }
}

template <class Real, std::size_t width = most_lanes>
void fold(Real* means, std::size_t columns, std::size_t wanted) {
  if constexpr (width > 1) {
    if (wanted != width) return fold<Real, width / 2>(means, columns, wanted);
    constexpr hn::CappedTag<Real, width> part;
    for (Real* group = means; group < means + columns; group += width) {
      const auto mean = hn::Set(part, tree_sum<Real, width>(group));
      for (std::size_t i = 0; i < width; i += hn::MaxLanes(part)) hn::Store(mean, part, group + i);
    }
  }
}

}  // namespace stochres::HWY_NAMESPACE

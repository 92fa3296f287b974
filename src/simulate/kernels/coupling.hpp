// Sums over the units of a trial, in an order that no width of vector changes.
#pragma once

#include <type_traits>

#include "simulate/kernels.hpp"
#include "simulate/kernels/pack.hpp"

namespace stochres::HWY_NAMESPACE {

template <class Real>
HWY_INLINE Pack<Real> gather_cells(const Real* x, const std::int32_t* cells) {
  const auto narrow = hn::LoadU(hn::Rebind<std::int32_t, Tag<Real>>{}, cells);
  if constexpr (std::is_same_v<Real, float>) {
    return hn::GatherIndex(Tag<Real>{}, x, narrow);
  } else {
    return hn::GatherIndex(Tag<Real>{}, x, hn::PromoteTo(Tag<std::int64_t>{}, narrow));
  }
}

template <class Real, bool weighted>
void gather_links(const Links<Real>& links, const Real* x, Real* neighbourhood) {
  using T = Pack<Real>;
  auto [vectors, degrees, cells, weights] = links;
  for (std::size_t i = 0, link = 0; i < vectors; ++i) {
    const T own = T::load(x + i * lanes<Real>);
    T sum = 0.0;
    for (const std::size_t end = link + degrees[i] * lanes<Real>; link < end; link += lanes<Real>) {
      const T difference = gather_cells(x, cells + link) - own;
      if constexpr (weighted) {
        sum = sum + T(hn::LoadU(Tag<Real>{}, weights + link)) * difference;
      } else {
        sum = sum + difference;
      }
    }
    (own + sum).store(neighbourhood + i * lanes<Real>);
  }
}

template <class Real>
void gather(const Links<Real>& links, const Real* x, Real* neighbourhood) {
  (links.weights == nullptr ? gather_links<Real, false> : gather_links<Real, true>)(links, x, neighbourhood);
}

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

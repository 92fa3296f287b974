// The mean over the units of a trial, in an order that no width of vector changes.
#pragma once

#include "simulate/kernels.hpp"
#include "simulate/kernels/pack.hpp"

namespace stochres::HWY_NAMESPACE {

/// Adds up each run of `width` lanes, or all of them. After a stage, the lanes of a run are equal, so a reversal of two
/// runs brings each its partner.
template <class Real>
HWY_INLINE hn::Vec<Tag<Real>> fold_lanes(hn::Vec<Tag<Real>> x, std::size_t width) {
  [[maybe_unused]] constexpr Tag<Real> tag;
  if constexpr (vector_lanes<Real> >= 2) x = hn::Add(x, hn::Reverse2(tag, x));
  if constexpr (vector_lanes<Real> >= 4) x = width >= 4 ? hn::Add(x, hn::Reverse4(tag, x)) : x;
  if constexpr (vector_lanes<Real> >= 8) x = width >= 8 ? hn::Add(x, hn::Reverse8(tag, x)) : x;
  if constexpr (vector_lanes<Real> >= 16) x = width >= 16 ? hn::Add(x, hn::Reverse(tag, x)) : x;
  return x;
}

/// Pairwise: first the neighbours, then the pairs, and so on.
template <class Real>
void fold(Real* means, std::size_t columns, std::size_t width) {
  constexpr Tag<Real> tag;
  constexpr std::size_t lanes = vector_lanes<Real>;
  if (width == 1) return;
  for (Real* at = means; at < means + columns; at += lanes)
    hn::Store(fold_lanes<Real>(hn::Load(tag, at), width), tag, at);
  for (std::size_t apart = lanes; apart < width; apart *= 2) {
    for (Real* pair = means; pair < means + columns; pair += 2 * apart) {
      const auto sum = hn::Add(hn::Load(tag, pair), hn::Load(tag, pair + apart));
      for (std::size_t i = 0; i < 2 * apart; i += lanes) hn::Store(sum, tag, pair + i);
    }
  }
}

}  // namespace stochres::HWY_NAMESPACE

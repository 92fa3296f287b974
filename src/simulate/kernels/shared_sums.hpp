// Sums over neighbours for several bundles on the same graphs, each in a lane of its own. See SharedSumArgs.
#pragma once

#include "simulate/kernels.hpp"
#include "simulate/kernels/pack.hpp"
#include "simulate/sum_links.hpp"

namespace stochres::HWY_NAMESPACE {

#if HWY_TARGET != HWY_SCALAR

/// Shuffles are cheap within 16 bytes, so those pieces are put in place by the loads and stores themselves.
template <class Real>
inline constexpr std::size_t piece_lanes = 16 / sizeof(Real);

template <class Real>
using Square = PackOf<Real, piece_lanes<Real>>;

/// Piece j comes from rows[j piece_lanes] + at.
template <class D, class Real>
HWY_INLINE hn::Vec<D> load_pieces(D tag, const std::size_t* rows, const Real* at) {
  if constexpr (hn::MaxLanes(D{}) == piece_lanes<Real>) {
    return hn::Load(tag, at + *rows);
  } else {
    constexpr hn::Half<D> half;
    return hn::Combine(tag, load_pieces(half, rows + hn::MaxLanes(half), at), load_pieces(half, rows, at));
  }
}

template <class D, class Real>
HWY_INLINE void store_pieces(hn::Vec<D> x, D tag, const std::size_t* rows, Real* at) {
  if constexpr (hn::MaxLanes(D{}) == piece_lanes<Real>) {
    hn::Store(x, tag, at + *rows);
  } else {
    constexpr hn::Half<D> half;
    store_pieces(hn::LowerHalf(half, x), half, rows, at);
    store_pieces(hn::UpperHalf(half, x), half, rows + hn::MaxLanes(half), at);
  }
}

/// Within each piece, lane i of vector k changes places with lane k of vector i.
template <class Real>
HWY_INLINE Square<Real> transposed(Square<Real> x) {
  constexpr Tag<Real> tag;
  constexpr std::size_t half = piece_lanes<Real> / 2;
  unrolled<half>([&](std::size_t /*round*/) {
    const Square<Real> from = x;
    unrolled<half>([&](std::size_t i) {
      x.v[2 * i] = hn::InterleaveLower(tag, from.v[i], from.v[i + half]);
      x.v[2 * i + 1] = hn::InterleaveUpper(tag, from.v[i], from.v[i + half]);
    });
  });
  return x;
}

template <class Real>
[[gnu::flatten]] void sum_shared(const SharedSumArgs<Real>& shared, const Real* x, Real* sums) {
  constexpr Tag<Real> tag;
  constexpr std::size_t lanes = vector_lanes<Real>;
  const SharedSumArgs<Real> args = shared;
  for (std::size_t first = 0; first < args.bundles; first += lanes) {
    // Spare lanes repeat the last bundle.
    std::array<std::size_t, lanes> rows{};
    for (std::size_t i = 0; i < lanes; ++i)
      rows[i] = (first + i < args.bundles ? first + i : args.bundles - 1) * args.cells;
    for (std::size_t cell = 0; cell < args.cells; cell += piece_lanes<Real>) {
      Square<Real> square;
      unrolled<piece_lanes<Real>>([&](std::size_t i) { square.v[i] = load_pieces(tag, &rows[i], x + cell); });
      transposed<Real>(square).store(args.terms + cell * lanes);
    }
    sum_links<PackOf<Real, 1>>(args.subsets, args.terms, args.terms + args.cells * lanes);
    sum_links<PackOf<Real, 1>>(args.links, args.terms, args.sums);
    for (std::size_t cell = 0; cell < args.cells; cell += piece_lanes<Real>) {
      const Square<Real> square = transposed<Real>(Square<Real>::load(args.sums + cell * lanes));
      unrolled<piece_lanes<Real>>([&](std::size_t i) { store_pieces(square.v[i], tag, &rows[i], sums + cell); });
    }
  }
}

template <class Real>
inline constexpr SharedSumKernel<Real> shared_sum_kernel{vector_lanes<Real>, sum_shared<Real>};

#else

template <class Real>
inline constexpr SharedSumKernel<Real> shared_sum_kernel{1, nullptr};

#endif

}  // namespace stochres::HWY_NAMESPACE

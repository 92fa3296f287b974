// Sums over neighbours by looking up, for each four units, the sum of those that are linked. See SubsetSumArgs.
#pragma once

#include "simulate/kernels.hpp"
#include "simulate/kernels/pack.hpp"

namespace stochres::HWY_NAMESPACE {

template <class Real>
using Subsets = PackOf<Real, quartet_subsets / vector_lanes<Real>>;

/// Lane m is the sum, in rising order, of the x[cells[k]] for which m has bit k.
template <class Real>
HWY_INLINE Subsets<Real> subset_sums(const Real* x, const std::uint32_t* cells) {
  using T = Subsets<Real>;
  constexpr std::size_t lanes = vector_lanes<Real>;
  constexpr hn::RebindToUnsigned<Tag<Real>> whole;
  T sums;
  unrolled<quartet>([&](std::size_t k) {
    const auto term = hn::Set(T::tag, x[cells[k]]);
    const std::uint32_t bit = 1U << k;
    const auto has_it = hn::RebindMask(T::tag, hn::TestBit(hn::Iota(whole, 0), hn::Set(whole, bit)));
    const auto some = hn::IfThenElseZero(has_it, term);
    if (bit < lanes || k == 0) sums.v[0] = k == 0 ? some : hn::Add(sums.v[0], some);
    for (std::size_t i = 0; i < bit / lanes; ++i) sums.v[bit / lanes + i] = hn::Add(sums.v[i], term);
  });
  return sums;
}

template <class Real>
[[gnu::flatten]] void tabulate(const Real* x, const std::uint32_t* cells, std::size_t quartets, Real* table) {
  for (std::size_t i = 0; i < quartets; ++i) subset_sums(x, cells + i * quartet).store(table + i * quartet_subsets);
}

// Each look_up() reads from each lane of `at` the bits that SubsetSumArgs names, and ignores the rest.
#if HWY_TARGET <= HWY_AVX3
HWY_INLINE hn::Vec512<float> look_up(const float* table, const std::uint8_t* at) {
  return {_mm512_maskz_permutexvar_ps(0xffff, _mm512_loadu_si512(at), _mm512_load_ps(table))};
}
HWY_INLINE hn::Vec512<double> look_up(const double* table, const std::uint8_t* at) {
  return {_mm512_permutex2var_pd(_mm512_load_pd(table), _mm512_loadu_si512(at), _mm512_load_pd(table + 8))};
}
#elif HWY_TARGET == HWY_AVX2
/// A permutation reaches the subsets of three units. The fourth is added as the table adds it, so the bits agree.
HWY_INLINE hn::Vec256<float> look_up(const float* table, const std::uint8_t* at) {
  const __m256i subset = hn::LoadU(Tag<std::uint8_t>{}, at).raw;
  const __m256 of_three = _mm256_permutevar8x32_ps(_mm256_load_ps(table), subset);
  return {_mm256_blendv_ps(of_three, _mm256_add_ps(of_three, _mm256_set1_ps(table[8])), _mm256_castsi256_ps(subset))};
}
#endif

/// Puts `count` numbers into their cells, which lie together in runs of `run`.
template <std::size_t run, class Real>
HWY_INLINE void scatter(const Real* from, const std::uint32_t* cells, std::size_t count, Real* to) {
  constexpr hn::CappedTag<Real, run> part;
  for (std::size_t i = 0; i < count; i += run) hn::StoreU(hn::LoadU(part, from + i), part, to + cells[i]);
}

template <class Real>
[[gnu::flatten]] void sum_quartets(const SubsetSumArgs<Real>& args, const Real* table, Real* results) {
  constexpr std::size_t lanes = vector_lanes<Real>;
  using Sums = PackOf<Real, SubsetSumArgs<Real>::panel / lanes>;
  const auto [slots, units, quartets, is_contiguous, cells, subsets] = args;
  const std::uint8_t* block = subsets;
  for (std::size_t slot = 0, start = 0; slot < slots; ++slot, start += quartets * quartet) {
    for (std::size_t first = 0; first < units; first += Sums::lanes) {
      Sums sums = 0.0;
      for (std::size_t done = 0; done < quartets; done += sizeof(Real), block += sizeof(Sums)) {
        for (std::size_t byte = 0; byte < sizeof(Real) && done + byte < quartets; ++byte) {
          const Real* own = table + (slot * quartets + done + byte) * quartet_subsets;
          unrolled<Sums::lanes / lanes>([&](std::size_t i) {
            sums.v[i] = hn::Add(sums.v[i], look_up(own, block + i * lanes * sizeof(Real) + byte));
          });
        }
      }
      alignas(Sums) std::array<Real, Sums::lanes> stored;
      sums.store(stored.data());
      const std::size_t count = units - first < Sums::lanes ? units - first : Sums::lanes;
      is_contiguous ? scatter<quartet>(stored.data(), cells + start + first, count, results)
                    : scatter<1>(stored.data(), cells + start + first, count, results);
    }
  }
}

/// AVX2 would need four permutations for four doubles, which plain loads beat.
template <class Real>
inline constexpr SubsetSumKernels<Real> subset_sum_kernels = [] {
  if constexpr (vector_lanes<Real> >= 8) {
    return SubsetSumKernels<Real>{tabulate<Real>, sum_quartets<Real>, HWY_TARGET == HWY_AVX2 ? 28 : 2 * sizeof(Real)};
  } else {
    return SubsetSumKernels<Real>{tabulate<Real>, nullptr, 0};
  }
}();

}  // namespace stochres::HWY_NAMESPACE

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
  T sums = 0.0;
  unrolled<quartet>([&](std::size_t k) {
    const auto term = hn::Set(T::tag, x[cells[k]]);
    const std::uint32_t bit = 1U << k;
    const auto has_it = hn::RebindMask(T::tag, hn::TestBit(hn::Iota(whole, 0), hn::Set(whole, bit)));
    if (bit < lanes) sums.v[0] = hn::IfThenElse(has_it, hn::Add(sums.v[0], term), sums.v[0]);
    for (std::size_t i = 0; i < bit / lanes; ++i) sums.v[bit / lanes + i] = hn::Add(sums.v[i], term);
  });
  return sums;
}

template <class Real>
[[gnu::flatten]] void tabulate(const Real* x, const std::uint32_t* cells, std::size_t quartets, Real* table) {
  for (std::size_t i = 0; i < quartets; ++i) subset_sums(x, cells + i * quartet).store(table + i * quartet_subsets);
}

// Each look_up() reads the low four bits of each lane of `at`, and ignores the rest.
#if HWY_TARGET <= HWY_AVX3
HWY_INLINE hn::Vec512<float> look_up(Subsets<float> table, const std::uint8_t* at) {
  return {_mm512_maskz_permutexvar_ps(0xffff, _mm512_loadu_si512(at), table.v[0].raw)};
}
HWY_INLINE hn::Vec512<double> look_up(Subsets<double> table, const std::uint8_t* at) {
  return {_mm512_permutex2var_pd(table.v[0].raw, _mm512_loadu_si512(at), table.v[1].raw)};
}
#elif HWY_TARGET == HWY_AVX2
/// A permutation reaches the subsets of three units. The fourth is added as the table adds it, so the bits agree.
HWY_INLINE hn::Vec256<float> look_up(Subsets<float> table, const std::uint8_t* at) {
  const __m256i subset = hn::LoadU(Tag<std::uint8_t>{}, at).raw;
  const __m256 has_fourth = _mm256_castsi256_ps(_mm256_slli_epi32(subset, 28));
  const __m256 fourth = _mm256_broadcastss_ps(_mm256_castps256_ps128(table.v[1].raw));
  return {_mm256_add_ps(_mm256_permutevar8x32_ps(table.v[0].raw, subset),
                        _mm256_blendv_ps(_mm256_setzero_ps(), fourth, has_fourth))};
}
#endif

/// The neighbourhoods of `count` units, whose cells lie together in runs of `run`.
template <std::size_t run, class Real>
HWY_INLINE void add_own(const Real* sums, const Real* own, const std::uint32_t* cells, std::size_t count, const Real* x,
                        Real* neighbourhood) {
  constexpr hn::CappedTag<Real, run> part;
  for (std::size_t i = 0; i < count; i += run) {
    const auto term = hn::Mul(hn::LoadU(part, own + i), hn::LoadU(part, x + cells[i]));
    hn::StoreU(hn::Add(hn::LoadU(part, sums + i), term), part, neighbourhood + cells[i]);
  }
}

template <class Real>
[[gnu::flatten]] void sum_quartets(const SubsetSumArgs<Real>& args, const Real* x, Real* neighbourhood) {
  constexpr std::size_t lanes = vector_lanes<Real>;
  using Sums = PackOf<Real, SubsetSumArgs<Real>::panel / lanes>;
  const auto [slots, units, quartets, is_contiguous, cells, own, subsets] = args;
  const std::uint8_t* block = subsets;
  for (std::size_t slot = 0, start = 0; slot < slots; ++slot, start += quartets * quartet) {
    for (std::size_t first = 0; first < units; first += Sums::lanes) {
      Sums sums = 0.0;
      for (std::size_t done = 0; done < quartets; done += sizeof(Real), block += sizeof(Sums)) {
        for (std::size_t byte = 0; byte < sizeof(Real) && done + byte < quartets; ++byte) {
          const Subsets<Real> table = subset_sums(x, cells + start + (done + byte) * quartet);
          unrolled<Sums::lanes / lanes>([&](std::size_t i) {
            sums.v[i] = hn::Add(sums.v[i], look_up(table, block + i * lanes * sizeof(Real) + byte));
          });
        }
      }
      alignas(Sums) std::array<Real, Sums::lanes> stored;
      sums.store(stored.data());
      const std::size_t count = units - first < Sums::lanes ? units - first : Sums::lanes;
      const std::size_t at = start + first;
      is_contiguous ? add_own<quartet>(stored.data(), own + at, cells + at, count, x, neighbourhood)
                    : add_own<1>(stored.data(), own + at, cells + at, count, x, neighbourhood);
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

// Draws for every cell from its own stream of xoshiro128++, the generator of core/random.hpp.
#pragma once

#include <array>
#include <numbers>

#include "simulate/kernels.hpp"
#include "simulate/kernels/pack.hpp"

namespace stochres::HWY_NAMESPACE {

using Words = hn::Vec<Tag<std::uint32_t>>;
/// The same cells at several steps. AVX-512 has the registers for a whole block.
using Floats = PackOf<float, block_steps / 2>;
inline constexpr std::size_t side_by_side = Floats::lanes / vector_lanes<float>;

/// The streams of one vector of cells, kept in registers while they are drawn from.
class Streams {
 public:
  HWY_INLINE Streams(const std::uint32_t* state, std::size_t stride)
      : a_(hn::Load(tag, state)),
        b_(hn::Load(tag, state + stride)),
        c_(hn::Load(tag, state + 2 * stride)),
        d_(hn::Load(tag, state + 3 * stride)) {}

  HWY_INLINE void store(std::uint32_t* state, std::size_t stride) const {
    hn::Store(a_, tag, state);
    hn::Store(b_, tag, state + stride);
    hn::Store(c_, tag, state + 2 * stride);
    hn::Store(d_, tag, state + 3 * stride);
  }

  /// The bits of the next word, in a vector of floats.
  HWY_INLINE Floats::Vector next() {
    const Words result = hn::Add(hn::RotateRight<32 - 7>(hn::Add(a_, d_)), a_);
    const Words shifted = hn::ShiftLeft<9>(b_);
    d_ = hn::Xor(d_, b_);
    b_ = hn::Xor3(b_, c_, a_);
    c_ = hn::Xor3(shifted, c_, a_);  // in this order, both share c ^ a where Xor3 is two instructions
    a_ = hn::Xor(a_, d_);
    d_ = hn::RotateRight<32 - 11>(d_);
    return hn::BitCast(Tag<float>{}, result);
  }

 private:
  static constexpr Tag<std::uint32_t> tag{};
  Words a_, b_, c_, d_;
};

/// The bits of x under the mask, with further bits set.
HWY_INLINE Words masked(Floats::Vector x, std::uint32_t mask, std::uint32_t set) {
  constexpr Tag<std::uint32_t> tag;
  return hn::OrAnd(hn::Set(tag, set), hn::BitCast(tag, x), hn::Set(tag, mask));
}

/// -mean ln u for u uniform in [2^-31, 1], with a relative error below 2e-6. It is at most 21.5 times the mean.
HWY_INLINE Floats exponential_draw(Floats words, float mean) {
  constexpr Tag<std::int32_t> integers;
  constexpr Tag<float> floats;
  constexpr std::int32_t root_half = 0x3f3504f3;
  // u = odd / 2^31 = 2^exponent (1 + f), with 1 + f between the roots of 1/2 and 2.
  const auto odd = [&](auto x) {
    return hn::BitCast(integers, hn::ConvertTo(floats, hn::BitCast(integers, masked(x, 0x7fffffff, 1))));
  };
  const auto exponent_bits = [&](auto x) {
    return hn::And(hn::Sub(odd(x), hn::Set(integers, root_half + (31 << 23))), hn::Set(integers, ~0x7fffff));
  };
  const Floats exponent = words.map([&](auto x) { return hn::ConvertTo(floats, exponent_bits(x)); });
  const Floats f =
      words.map([&](auto x) { return hn::BitCast(floats, hn::Sub(odd(x), exponent_bits(x))); }) * 0x1p-31 - 1.0;
  // A minimax polynomial for -ln(1 + f) / f.
  const auto c = [&](double coefficient) { return Floats::all(mean * static_cast<float>(coefficient)); };
  const Floats high = ((c(0.186679959) - c(0.118961868) * f) * f - c(0.204963557)) * f + c(0.249097319);
  const Floats ratio = ((high * f - c(0.333145068)) * f + c(0.500011131)) * f - c(1.00000097);
  return exponent * c(-std::numbers::ln2 * 0x1p-23) + f * ratio;
}

/// The cosine and the sine of a uniform angle, within 1e-6. The low 23 bits of a word give t quarter turns, with t in
/// [-1, 1). The top bit, which adds half a turn, is left to the caller.
HWY_INLINE std::array<Floats, 2> direction_draw(Floats words) {
  const Floats t = words.map([](auto x) { return hn::BitCast(Tag<float>{}, masked(x, 0x7fffff, 0x40000000)); }) - 3.0;
  const Floats s = t * t;
  return {(((0.000858189221 * s - 0.0208106251) * s + 0.253650743) * s - 1.23369821) * s + 0.999999953,
          (((-0.00433308526 * s + 0.0794343297) * s - 0.645892843) * s + 1.57079101) * t};
}

/// Stores convert(words of the even steps, words of the odd steps) for each cell and step of a block.
template <class Convert>
HWY_INLINE void draw_pairs(const Draws& draws, Convert convert) {
  const std::size_t stride = draws.stride;
  const std::size_t cells = draws.cells;
  std::uint32_t* const streams = draws.streams;
  float* const values = draws.values;
  for (std::size_t cell = 0; cell < cells; cell += vector_lanes<float>) {
    Streams random(streams + cell, stride);
    for (float* at = values + cell; at < values + block_steps * stride; at += 2 * side_by_side * stride) {
      std::array<Floats, 2> words;
      unrolled<2 * side_by_side>([&](std::size_t i) { words[i % 2].v[i / 2] = random.next(); });
      const std::array<Floats, 2> pair = convert(words[0], words[1]);
      unrolled<2 * side_by_side>(
          [&](std::size_t i) { hn::Store(pair[i % 2].v[i / 2], Tag<float>{}, at + i * stride); });
    }
    random.store(streams + cell, stride);
  }
}

/// Box-Muller: two words give the draws of two steps. The tails reach 6.55 standard deviations.
[[gnu::flatten]] inline void draw_normal(const Draws& draws) {
  draw_pairs(draws, [twice_variance = 2 * draws.variance](Floats first, Floats second) {
    const Floats radius = copysign(sqrt(exponential_draw(first, twice_variance)), second);
    const auto [cosine, sine] = direction_draw(second);
    return std::array<Floats, 2>{radius * cosine, radius * sine};
  });
}

[[gnu::flatten]] inline void draw_exponential(const Draws& draws) {
  draw_pairs(draws, [](Floats first, Floats second) {
    return std::array{exponential_draw(first, 1), exponential_draw(second, 1)};
  });
}

}  // namespace stochres::HWY_NAMESPACE

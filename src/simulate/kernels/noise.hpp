// Draws for every cell from its own stream of xoshiro128++, the generator of core/random.hpp.
#pragma once

#include <array>
#include <numbers>

#include "simulate/kernels.hpp"
#include "simulate/kernels/pack.hpp"

namespace stochres::HWY_NAMESPACE {

using Words = hn::Vec<Tag<std::uint32_t>>;
/// The same cells in several pairs of steps.
inline constexpr std::size_t side_by_side = 2;
using Floats = PackOf<float, side_by_side>;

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

/// Where Floats lie in the table of draws. The table holds words first, and each pass brings them nearer to draws.
struct DrawColumn {
  float* top;
  std::size_t stride;

  /// `parity` is 0 for the even steps, and 1 for the odd ones.
  [[nodiscard]] HWY_INLINE Floats load(std::size_t parity) const {
    Floats x;
    unrolled<side_by_side>([&](std::size_t i) { x.v[i] = hn::Load(Floats::tag, top + (2 * i + parity) * stride); });
    return x;
  }
  HWY_INLINE void store(Floats x, std::size_t parity) const {
    unrolled<side_by_side>([&](std::size_t i) { hn::Store(x.v[i], Floats::tag, top + (2 * i + parity) * stride); });
  }
};

/// Fills the table with words, and applies the passes. From a word to a draw is a long chain of operations, and a CPU
/// overlaps short ones much better. So each pass goes over a strip of cells that stays in the first-level cache.
template <class... Pass>
HWY_INLINE void draw_in_passes(const Draws& given, Pass... passes) {
  constexpr std::size_t strip = 256;
  const Draws draws = given;
  for (std::size_t first = 0; first < draws.cells; first += strip) {
    const std::size_t end = first + strip < draws.cells ? first + strip : draws.cells;
    for (std::size_t cell = first; cell < end; cell += vector_lanes<float>) {
      Streams random(draws.streams + cell, draws.stride);
      unrolled<block_steps>(
          [&](std::size_t step) { hn::Store(random.next(), Floats::tag, draws.values + step * draws.stride + cell); });
      random.store(draws.streams + cell, draws.stride);
    }
    const auto apply = [&](auto pass) {
      for (std::size_t step = 0; step < block_steps; step += 2 * side_by_side) {
        for (std::size_t cell = first; cell < end; cell += vector_lanes<float>)
          pass(DrawColumn{draws.values + step * draws.stride + cell, draws.stride});
      }
    };
    (apply(passes), ...);
  }
}

/// Box-Muller: two words give the draws of two steps. The tails reach 6.55 standard deviations.
[[gnu::flatten]] inline void draw_normal(const Draws& draws) {
  const auto square_radius = [twice_variance = 2 * draws.variance](DrawColumn column) {
    column.store(exponential_draw(column.load(0), twice_variance), 0);
  };
  draw_in_passes(draws, square_radius, [](DrawColumn column) {
    const Floats words = column.load(1);
    const Floats radius = copysign(sqrt(column.load(0)), words);
    const auto [cosine, sine] = direction_draw(words);
    column.store(radius * cosine, 0);
    column.store(radius * sine, 1);
  });
}

[[gnu::flatten]] inline void draw_exponential(const Draws& draws) {
  draw_in_passes(draws, [](DrawColumn column) {
    for (const std::size_t parity : {0, 1}) column.store(exponential_draw(column.load(parity), 1), parity);
  });
}

}  // namespace stochres::HWY_NAMESPACE

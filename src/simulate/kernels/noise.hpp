// Draws for every cell from its own stream of xoshiro128++, the generator of core/random.hpp.
#pragma once

#include <array>
#include <numbers>

#include "simulate/kernels.hpp"
#include "simulate/kernels/pack.hpp"

namespace stochres::HWY_NAMESPACE {

using Words = hn::Vec<Tag<std::uint32_t>>;
using Floats = Pack<float>;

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

  HWY_INLINE Words next() {
    const Words result = hn::Add(hn::RotateRight<32 - 7>(hn::Add(a_, d_)), a_);
    const Words shifted = hn::ShiftLeft<9>(b_);
    c_ = hn::Xor(c_, a_);
    d_ = hn::Xor(d_, b_);
    b_ = hn::Xor(b_, c_);
    a_ = hn::Xor(a_, d_);
    c_ = hn::Xor(c_, shifted);
    d_ = hn::RotateRight<32 - 11>(d_);
    return result;
  }

 private:
  static constexpr Tag<std::uint32_t> tag{};
  Words a_, b_, c_, d_;
};

HWY_INLINE Floats signed_value(Words bits) {
  return hn::ConvertTo(Tag<float>{}, hn::BitCast(Tag<std::int32_t>{}, bits));
}

/// -ln u for u uniform in [2^-31, 1], with a relative error below 2e-6. It is at most 21.5.
HWY_INLINE Floats exponential_draw(Words bits) {
  constexpr Tag<std::int32_t> integers;
  constexpr std::int32_t root_half = 0x3f3504f3;
  const Floats odd = signed_value(hn::Or(hn::ShiftRight<1>(bits), hn::Set(Tag<std::uint32_t>{}, 1)));
  // u = odd / 2^31 = 2^exponent (1 + f), with 1 + f between the roots of 1/2 and 2.
  const auto offset = hn::Sub(hn::BitCast(integers, odd.v), hn::Set(integers, root_half + (31 << 23)));
  const Floats exponent = hn::ConvertTo(Tag<float>{}, hn::ShiftRight<23>(offset));
  const auto mantissa = hn::Add(hn::And(offset, hn::Set(integers, 0x7fffff)), hn::Set(integers, root_half));
  const Floats f = Floats(hn::BitCast(Tag<float>{}, mantissa)) - 1.0;
  // A minimax polynomial for -ln(1 + f) / f, grouped so that its terms need not wait for each other.
  const Floats f2 = f * f;
  const Floats high = (0.186679959 * f - 0.204963557) - 0.118961868 * f2;
  const Floats middle = (0.249097319 * f - 0.333145068) + high * f2;
  const Floats ratio = (0.500011131 * f - 1.00000097) + middle * f2;
  return exponent * -std::numbers::ln2 + f * ratio;
}

/// The cosine and sine of a uniform angle, within 1e-6.
HWY_INLINE std::array<Floats, 2> direction_draw(Words bits, Floats radius) {
  // The low 31 bits give an angle of t quarter turns, with t in [-1, 1], and the top bit adds half a turn.
  const Floats t = signed_value(hn::ShiftLeft<1>(bits)) * 0x1p-31;
  const Floats r = hn::Xor(radius.v, hn::And(hn::BitCast(Tag<float>{}, bits), hn::SignBit(Tag<float>{})));
  const Floats s = t * t;
  const Floats cosine = (((0.000858189221 * s - 0.0208106251) * s + 0.253650743) * s - 1.23369821) * s + 0.999999953;
  const Floats sine = (((-0.00433308526 * s + 0.0794343297) * s - 0.645892843) * s + 1.57079101) * t;
  return {r * cosine, r * sine};
}

/// Box-Muller: two words give the draws of two steps. The tails reach 6.55 standard deviations.
///
/// The three stages are loops of their own. In one loop the chain from a word to its draw is longer than the CPU
/// can look ahead, and its units stand idle.
inline void draw_normal(const Draws& draws) {
  const auto [streams, values, cells, stride, variance] = draws;
  const Floats twice_variance = 2 * variance;
  constexpr std::size_t stretch = 8 * lanes<float>;
  for (std::size_t first = 0; first < cells; first += stretch) {
    const std::size_t last = first + stretch < cells ? first + stretch : cells;
    for (std::size_t cell = first; cell < last; cell += lanes<float>) {
      Streams random(streams + cell, stride);
#pragma GCC unroll 8
      for (std::size_t step = 0; step < block_steps; ++step) {
        Floats(hn::BitCast(Tag<float>{}, random.next())).store(values + step * stride + cell);
      }
      random.store(streams + cell, stride);
    }
    const auto words = [](const float* at) { return hn::BitCast(Tag<std::uint32_t>{}, Floats::load(at).v); };
    for (std::size_t step = 0; step < block_steps; step += 2) {
      for (float* at = values + step * stride + first; at < values + step * stride + last; at += lanes<float>) {
        Floats(hn::Sqrt((exponential_draw(words(at)) * twice_variance).v)).store(at);
      }
    }
    for (std::size_t step = 0; step < block_steps; step += 2) {
      for (float* at = values + step * stride + first; at < values + step * stride + last; at += lanes<float>) {
        const auto [even, odd] = direction_draw(words(at + stride), Floats::load(at));
        even.store(at);
        odd.store(at + stride);
      }
    }
  }
}

inline void draw_exponential(const Draws& draws) {
  for (std::size_t cell = 0; cell < draws.cells; cell += lanes<float>) {
    Streams random(draws.streams + cell, draws.stride);
    for (std::size_t step = 0; step < block_steps; ++step) {
      exponential_draw(random.next()).store(draws.values + step * draws.stride + cell);
    }
    random.store(draws.streams + cell, draws.stride);
  }
}

}  // namespace stochres::HWY_NAMESPACE

// Draws for every cell from its own stream of xoshiro128++, the generator of core/random.hpp.
#pragma once

#include <array>
#include <numbers>

#include "simulate/kernels.hpp"
#include "simulate/kernels/pack.hpp"

namespace stochres::HWY_NAMESPACE {

using Words = hn::Vec<Tag<std::uint32_t>>;
/// It reaches into the padding of an array of cells, but not beyond.
using Floats = PackOf < float, vector_lanes<float><most_lanes ? 2 : 1>;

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

HWY_INLINE Words words_of(Floats::Vector x) { return hn::BitCast(Tag<std::uint32_t>{}, x); }

HWY_INLINE Floats::Vector signed_value(Words bits) {
  return hn::ConvertTo(Tag<float>{}, hn::BitCast(Tag<std::int32_t>{}, bits));
}

/// -ln u for u uniform in [2^-31, 1], with a relative error below 2e-6. It is at most 21.5.
HWY_INLINE Floats exponential_draw(Floats words) {
  constexpr Tag<std::int32_t> integers;
  constexpr std::int32_t root_half = 0x3f3504f3;
  // u = odd / 2^31 = 2^exponent (1 + f), with 1 + f between the roots of 1/2 and 2.
  const auto offset = [&](auto x) {
    const auto odd = signed_value(hn::Or(hn::ShiftRight<1>(words_of(x)), hn::Set(Tag<std::uint32_t>{}, 1)));
    return hn::Sub(hn::BitCast(integers, odd), hn::Set(integers, root_half + (31 << 23)));
  };
  const Floats exponent = words.map([&](auto x) { return hn::ConvertTo(Tag<float>{}, hn::ShiftRight<23>(offset(x))); });
  const Floats f = words.map([&](auto x) {
    const auto fraction = hn::And(offset(x), hn::Set(integers, 0x7fffff));
    return hn::BitCast(Tag<float>{}, hn::Add(fraction, hn::Set(integers, root_half)));
  }) - 1.0;
  // A minimax polynomial for -ln(1 + f) / f.
  const Floats high = ((0.186679959 - 0.118961868 * f) * f - 0.204963557) * f + 0.249097319;
  const Floats ratio = ((high * f - 0.333145068) * f + 0.500011131) * f - 1.00000097;
  return exponent * -std::numbers::ln2 + f * ratio;
}

/// The radius times the cosine and the sine of a uniform angle, within 1e-6.
HWY_INLINE std::array<Floats, 2> direction_draw(Floats words, Floats radius) {
  // The low 31 bits give an angle of t quarter turns, with t in [-1, 1], and the top bit adds half a turn.
  const Floats t = words.map([](auto x) { return signed_value(hn::ShiftLeft<1>(words_of(x))); }) * 0x1p-31;
  const Floats r = copysign(radius, words);
  const Floats s = t * t;
  const Floats cosine = (((0.000858189221 * s - 0.0208106251) * s + 0.253650743) * s - 1.23369821) * s + 0.999999953;
  const Floats sine = (((-0.00433308526 * s + 0.0794343297) * s - 0.645892843) * s + 1.57079101) * t;
  return {r * cosine, r * sine};
}

/// Fills the table of values with raw words, and calls convert(first, last) on each stretch of cells while that is
/// in the cache. The stages are loops of their own: in one loop the chain from a word to its draw is longer than the
/// CPU can look ahead, and its units stand idle.
template <class Convert>
HWY_INLINE void draw_words(const Draws& draws, Convert convert) {
  const auto [streams, values, cells, stride, variance] = draws;
  constexpr std::size_t stretch = 128;
  for (std::size_t first = 0; first < cells; first += stretch) {
    const std::size_t last = first + stretch < cells ? first + stretch : cells;
    for (std::size_t cell = first; cell < last; cell += vector_lanes<float>) {
      Streams random(streams + cell, stride);
#pragma GCC unroll 8
      for (std::size_t step = 0; step < block_steps; ++step) {
        hn::Store(hn::BitCast(Tag<float>{}, random.next()), Tag<float>{}, values + step * stride + cell);
      }
      random.store(streams + cell, stride);
    }
    convert(values + first, values + last);
  }
}

/// Box-Muller: two words give the draws of two steps. The tails reach 6.55 standard deviations.
[[gnu::flatten]] inline void draw_normal(const Draws& draws) {
  draw_words(draws,
             [stride = draws.stride, twice_variance = Floats::all(2 * draws.variance)](float* first, float* last) {
               for (std::size_t row = 0; row < block_steps * stride; row += 2 * stride) {
                 for (float* at = first + row; at < last + row; at += Floats::lanes) {
                   sqrt(exponential_draw(Floats::load(at)) * twice_variance).store(at);
                 }
               }
               for (std::size_t row = 0; row < block_steps * stride; row += 2 * stride) {
                 for (float* at = first + row; at < last + row; at += Floats::lanes) {
                   const auto [even, odd] = direction_draw(Floats::load(at + stride), Floats::load(at));
                   even.store(at);
                   odd.store(at + stride);
                 }
               }
             });
}

[[gnu::flatten]] inline void draw_exponential(const Draws& draws) {
  draw_words(draws, [stride = draws.stride](float* first, float* last) {
    for (std::size_t row = 0; row < block_steps * stride; row += stride) {
      for (float* at = first + row; at < last + row; at += Floats::lanes) exponential_draw(Floats::load(at)).store(at);
    }
  });
}

}  // namespace stochres::HWY_NAMESPACE

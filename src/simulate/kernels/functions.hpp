// The functions of model/units/functions.hpp, on vectors. Out of range they give what the C library gives, so that a
// trial that diverges is noticed; Highway's own return plausible numbers there.
#pragma once

#include <hwy/contrib/math/math-inl.h>

#include <limits>
#include <numbers>

#include "model/units/functions.hpp"
#include "simulate/kernels/pack.hpp"

namespace stochres::HWY_NAMESPACE {

/// The sum over k = first, first + 2, ... up to `last` of square^((k - first) / 2) / k!.
template <int first, int last, class T>
HWY_INLINE T every_other_term(T square) {
  constexpr double coefficient = [] {
    double factorial = 1;
    for (int k = 2; k <= first; ++k) factorial *= k;
    return 1 / factorial;
  }();
  if constexpr (first + 2 > last) {
    return coefficient;
  } else {
    return every_other_term<first + 2, last>(square) * square + coefficient;
  }
}

/// Within 3 ulp. It reaches infinity and 0 up to a factor 2 early. Written on packs, its vectors overlap.
template <class Real, std::size_t... i>
HWY_INLINE Pack<Real, i...> exp(Pack<Real, i...> argument) {
  using T = Pack<Real, i...>;
  constexpr int fraction_bits = std::numeric_limits<Real>::digits - 1;
  constexpr int bias = std::numeric_limits<Real>::max_exponent - 1;
  constexpr int degree = sizeof(Real) == sizeof(float) ? 6 : 12;
  constexpr double lowest = -bias * std::numbers::ln2;
  // x = k ln 2 + r. Adding `shift` rounds k, and leaves the biased exponent of 2^k in the lowest bits.
  constexpr double shift = 1.5 * static_cast<double>(std::uint64_t{1} << fraction_bits) + bias;
  const T x = select(argument < lowest, lowest, argument);
  const T shifted = min(x * std::numbers::log2e + shift, shift + bias + 1);
  const T k = shifted - shift;
  const T r = (x - k * 0.693145751953125) - k * 1.4286068203094173e-6;
  const T power = shifted.map([&](auto v) {
    return hn::BitCast(T::tag, hn::ShiftLeft<fraction_bits>(hn::BitCast(hn::RebindToUnsigned<Tag<Real>>{}, v)));
  });
  const T square = r * r;
  return (every_other_term<1, degree>(square) * r + every_other_term<0, degree>(square)) * power;
}

/// Near 0 the difference 1 - decay cancels, and the series takes over where its own error is the smaller one.
template <class Real, std::size_t... i>
HWY_INLINE Pack<Real, i...> linoid(Pack<Real, i...> x, Pack<Real, i...> decay) {
  using T = Pack<Real, i...>;
  constexpr double reach = sizeof(Real) == sizeof(float) ? 0.5 : 0.03;
  const T square = x * x;
  const auto is_near = square < reach * reach;
  const T quotient = x / (1.0 - decay);
  // In double the reach is so short that most vectors need no series.
  if (sizeof(Real) == sizeof(double) && HWY_LIKELY(is_near.none())) return quotient;
  const T series = (0.5 * x + 1.0) + square * (1.0 / 12 - square * (1.0 / 720));
  return select(is_near, series, quotient);
}

/// sqrt(a / b) within 1e-6, where a b is 0 or a normal positive number. It leaves the slow divider alone.
template <class Real, std::size_t... i>
HWY_INLINE Pack<Real, i...> noise_root(Pack<Real, i...> a, Pack<Real, i...> b) {
  using T = Pack<Real, i...>;
  constexpr hn::RebindToUnsigned<Tag<Real>> whole;
  constexpr auto pivot = static_cast<hwy::MakeUnsigned<Real>>(sizeof(Real) == 4 ? 0x5f200000 : 0x5fe4000000000000);
  // Halving and negating the bits gives a guess y of 1 / sqrt(a b), with z = a b y^2 between 3/4 and 27/32.
  const T guess = T(a * b).map([&](auto v) {
    return hn::BitCast(T::tag, hn::Sub(hn::Set(whole, pivot), hn::ShiftRight<1>(hn::BitCast(whole, v))));
  });
  const T rough = a * guess;
  const T z = rough * (b * guess);
  // A minimax polynomial for 1 / sqrt(z).
  return rough * (((2.322586624 - 0.6941170525 * z) * z - 3.082193587) * z + 2.45272091);
}

/// x |x|^(s - 1), and 0 at 0.
template <class Real, std::size_t... i>
HWY_INLINE Pack<Real, i...> odd_power(Pack<Real, i...> x, Pack<Real, i...> s) {
  using T = Pack<Real, i...>;
  const T logarithm = abs(x).map([](auto v) { return hn::Log(T::tag, v); });
  return select(abs(x) > 0.0, copysign(exp(s * logarithm), x), x);
}

inline constexpr double no_number = std::numeric_limits<double>::quiet_NaN();

template <class Real, std::size_t... i>
HWY_INLINE Pack<Real, i...> nearest_whole(Pack<Real, i...> x) {
  return x.map([](auto v) { return hn::Round(v); });
}

template <class Real, std::size_t... i>
HWY_INLINE Flags<Real, i...> is_zero(Pack<Real, i...> x) {
  return {{hn::Eq(x.v[i], hn::Zero(Tag<Real>{}))...}};
}

template <class Real, std::size_t... i>
HWY_INLINE Pack<Real, i...> step(Pack<Real, i...> x) {
  constexpr Tag<Real> tag;
  return x.map([&](auto v) { return hn::IfThenElseZero(hn::Ge(v, hn::Zero(tag)), hn::Set(tag, 1)); });
}

/// a b, but 0 where a is 0.
template <class Real, std::size_t... i>
HWY_INLINE Pack<Real, i...> scale(Pack<Real, i...> a, Pack<Real, i...> b) {
  return select(is_zero(a), a, a * b);
}

template <class Real, std::size_t... i>
HWY_INLINE Pack<Real, i...> log(Pack<Real, i...> x) {
  using T = Pack<Real, i...>;
  constexpr double endless = std::numeric_limits<double>::infinity();
  const T beyond = select(is_zero(x), T(-endless), select(x < 0.0, no_number, x));
  return select((x > 0.0) & (x < endless), x.map([](auto v) { return hn::Log(T::tag, v); }), beyond);
}

/// Within about |y log x| + 3 ulp. A negative x needs a whole y.
template <class Real, std::size_t... i>
HWY_INLINE Pack<Real, i...> pow(Pack<Real, i...> x, Pack<Real, i...> y) {
  using T = Pack<Real, i...>;
  const T size = exp(scale(y, log(abs(x))));
  const T parity = abs(y - 2.0 * nearest_whole(T(0.5 * y)));
  const T of_negative = select(is_zero(parity), size, select(parity < 1.0, no_number, -size));
  return select(x < 0.0, of_negative, size);
}

/// noise_root() for any a and b.
template <class Real, std::size_t... i>
HWY_INLINE Pack<Real, i...> any_noise_root(Pack<Real, i...> a, Pack<Real, i...> b) {
  using T = Pack<Real, i...>;
  const T product = a * b;
  const auto is_beyond = (product < 1e-36) | (product > 1e36);
  const T root = abs(noise_root(a, b));
  return HWY_LIKELY(is_beyond.none()) ? root : select(is_beyond, sqrt(a / b), root);
}

}  // namespace stochres::HWY_NAMESPACE

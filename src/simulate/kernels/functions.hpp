// The functions of model/functions.hpp, on vectors. Out of range they give what the C library gives, so that a
// trial that diverges is noticed; Highway's own return plausible numbers there.
#pragma once

#include <hwy/contrib/math/math-inl.h>

#include <limits>
#include <type_traits>

#include "simulate/kernels/pack.hpp"

namespace stochres::HWY_NAMESPACE {

template <class Real>
HWY_INLINE Pack<Real> abs(Pack<Real> x) {
  return hn::Abs(x.v);
}

template <class Real>
HWY_INLINE Pack<Real> sqrt(Pack<Real> x) {
  return hn::Sqrt(x.v);
}

template <class Real>
HWY_INLINE Pack<Real> min(Pack<Real> a, Pack<Real> b) {
  return hn::Min(a.v, b.v);
}

template <class Real>
HWY_INLINE Pack<Real> max(Pack<Real> a, Pack<Real> b) {
  return hn::Max(a.v, b.v);
}

/// Within 1 ulp. It overflows a little early, at 706 or 88.
template <class Real>
HWY_INLINE Pack<Real> exp(Pack<Real> x) {
  constexpr double largest = std::is_same_v<Real, float> ? 88 : 706;
  return select<Real>(x < largest, hn::Exp(Tag<Real>{}, x.v), x + std::numeric_limits<double>::infinity());
}

/// Near 0 the difference 1 - decay cancels, and the series takes over where its own error is the smaller one.
template <class Real>
HWY_INLINE Pack<Real> linoid(Pack<Real> x, Pack<Real> decay) {
  constexpr double reach = std::is_same_v<Real, float> ? 0.5 : 0.03;
  const Pack<Real> square = x * x;
  const Pack<Real> series = (0.5 * x + 1.0) + square * (1.0 / 12 - square * (1.0 / 720));
  return select<Real>(square < reach * reach, series, x / (1.0 - decay));
}

}  // namespace stochres::HWY_NAMESPACE

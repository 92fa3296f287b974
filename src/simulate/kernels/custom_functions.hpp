// The functions that only custom models need, on vectors. Like the others, they give NaN and infinity where the C
// library does.
#pragma once

#include "simulate/kernels/functions.hpp"

namespace stochres::HWY_NAMESPACE {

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

/// Applies a function of period 2 pi that has a short range. Whole turns are taken off within the rounding of x, so
/// sin(omega t) holds however long a run is. Where that rounding exceeds a turn, any angle is as good as another.
template <class Real, std::size_t... i, class Function>
HWY_INLINE Pack<Real, i...> periodic(Pack<Real, i...> x, Function function) {
  using T = Pack<Real, i...>;
  constexpr double turn = static_cast<Real>(2 * std::numbers::pi);
  constexpr double rest_of_turn = (2 * std::numbers::pi - turn) + 2.4492935982947064e-16;
  const T turns = nearest_whole(T(x * (0.5 * std::numbers::inv_pi)));
  const T angle = (x - turns * turn) - turns * rest_of_turn;
  // The last term is NaN unless x is finite.
  return select(abs(angle) < 100.0, angle, T(0.0)).map(function) + (x - x);
}

template <class Real, std::size_t... i>
HWY_INLINE Pack<Real, i...> sin(Pack<Real, i...> x) {
  return periodic(x, [](auto v) { return hn::Sin(Tag<Real>{}, v); });
}

template <class Real, std::size_t... i>
HWY_INLINE Pack<Real, i...> cos(Pack<Real, i...> x) {
  return periodic(x, [](auto v) { return hn::Cos(Tag<Real>{}, v); });
}

template <class Real, std::size_t... i>
HWY_INLINE Pack<Real, i...> tanh(Pack<Real, i...> x) {
  using T = Pack<Real, i...>;
  return select(abs(x) > 0.0, x.map([](auto v) { return hn::Tanh(T::tag, v); }), x);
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

/// Long equations call these, so that the compiler meets only short functions, and each of them once.
namespace apart {

template <class Piece>
[[gnu::noinline, gnu::flatten]] void run(Piece piece) {
  piece();
}

#define STOCHRES_APART(name)                                                                    \
  template <class Real, std::size_t... i, class... More>                                        \
  [[gnu::noinline, gnu::flatten]] Pack<Real, i...> name(Pack<Real, i...> x, const More&... y) { \
    return HWY_NAMESPACE::name(x, y...);                                                        \
  }
STOCHRES_APART(exp)
STOCHRES_APART(log)
STOCHRES_APART(sin)
STOCHRES_APART(cos)
STOCHRES_APART(tanh)
STOCHRES_APART(pow)
STOCHRES_APART(odd_power)
#undef STOCHRES_APART

}  // namespace apart

}  // namespace stochres::HWY_NAMESPACE

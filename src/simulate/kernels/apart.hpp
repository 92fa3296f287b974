// Long equations call these, so that the compiler meets only short functions, and each of them once.
#pragma once

#include "simulate/kernels/special_functions.hpp"

namespace stochres::HWY_NAMESPACE {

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
STOCHRES_APART(sinh)
STOCHRES_APART(cosh)
STOCHRES_APART(asin)
STOCHRES_APART(acos)
STOCHRES_APART(atan)
STOCHRES_APART(atan2)
STOCHRES_APART(erf)
#undef STOCHRES_APART

}  // namespace apart

}  // namespace stochres::HWY_NAMESPACE

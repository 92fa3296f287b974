// The functions that a model's equations may call, for plain numbers. Other number types bring their own.
#pragma once

#include <algorithm>
#include <cmath>

#include "algebra/operations.hpp"

namespace stochres {

using std::abs;
using std::acos;
using std::asin;
using std::atan;
using std::atan2;
using std::cos;
using std::cosh;
using std::erf;
using std::exp;
using std::floor;
using std::log;
using std::log10;
using std::max;
using std::min;
using std::pow;
using std::sin;
using std::sinh;
using std::sqrt;
using std::tan;
using std::tanh;

inline double sign(double x) { return (x > 0 ? 1 : 0) - (x < 0 ? 1 : 0); }

/// With the sign of y.
inline double mod(double x, double y) { return floored_remainder(x, y); }

/// 1 from 0 on, and 0 below.
inline double step(double x) { return x >= 0 ? 1 : 0; }

/// x / (1 - exp(-x)), which is 1 at 0. Vectors save an exponential by taking the second argument for exp(-x).
inline double linoid(double x, double /*decay*/) { return x == 0 ? 1 : -x / std::expm1(-x); }

/// sqrt(a / b), for the strength of a noise. Vectors give it only as exactly as the draws that it multiplies.
template <class T>
T noise_root(T a, T b) {
  return sqrt(a / b);
}

/// x |x|^(s - 1), and 0 at 0.
inline double odd_power(double x, double s) { return x == 0 ? 0 : std::copysign(std::pow(std::abs(x), s), x); }

/// Plain numbers, symbols and vectors each have all of these, so a built-in model can use what a custom one can.
template <class T>
concept HasModelFunctions = requires(T x) {
  abs(x), sqrt(x), exp(x), log(x), pow(x, x), odd_power(x, x), linoid(x, x), noise_root(x, x);
  sin(x), cos(x), tan(x), asin(x), acos(x), atan(x), atan2(x, x), sinh(x), cosh(x), tanh(x), erf(x), log10(x);
  step(x), sign(x), floor(x), mod(x, x), min(x, x), max(x, x);
};
static_assert(HasModelFunctions<double>);

}  // namespace stochres

#include "algebra/wide.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace stochres {
namespace {

Wide negated(Wide a) { return Wide(-a.fraction, a.exponent); }
Wide magnitude(Wide a) { return Wide(std::abs(a.fraction), a.exponent); }
Wide times(Wide a, Wide b) { return Wide(a.fraction * b.fraction, a.exponent + b.exponent); }
Wide with_sign(Wide a, double sign) { return Wide(std::copysign(a.fraction, sign), a.exponent); }

Wide plus(Wide a, Wide b) {
  if (a.fraction == 0 || b.fraction == 0) return a.fraction == 0 ? b : a;
  const double common = std::max(a.exponent, b.exponent);
  return Wide(Wide(a.fraction, a.exponent - common).narrow() + Wide(b.fraction, b.exponent - common).narrow(), common);
}

Wide wide_exp(double x) {
  if (!(std::abs(x) < 1e15)) return Wide(std::exp(x));
  const double power = std::round(x * std::numbers::log2e);
  return Wide(std::exp(x - power * std::numbers::ln2), power);
}

double wide_log(Wide a) { return std::log(a.fraction) + a.exponent * std::numbers::ln2; }

Wide wide_pow(Wide a, double power) {
  const double plain = std::pow(a.narrow(), power);
  if (std::isnormal(plain) || !std::isnormal(a.fraction)) return Wide(plain);
  return times(Wide(std::pow(std::copysign(1.0, a.fraction), power)), wide_exp(power * wide_log(magnitude(a))));
}

}  // namespace

Wide::Wide(double value, double power_of_two) : fraction(value), exponent(0) {
  if (value == 0 || !std::isfinite(value)) return;
  int own = 0;
  fraction = std::frexp(value, &own);
  exponent = power_of_two + own;
}

double Wide::narrow() const { return std::ldexp(fraction, static_cast<int>(std::clamp(exponent, -4000.0, 4000.0))); }

Wide operate(Op op, Wide a, Wide b) {
  const bool is_large = std::abs(a.narrow()) > 700;
  // clang-format off
  switch (op) {
    case Op::negate: return negated(a);
    case Op::abs: return magnitude(a);
    case Op::step: return Wide(a.fraction >= 0 ? 1 : 0);
    case Op::exp: return wide_exp(a.narrow());
    case Op::log: return Wide(wide_log(a));
    case Op::sqrt: return wide_pow(a, 0.5);
    case Op::add: return plus(a, b);
    case Op::subtract: return plus(a, negated(b));
    case Op::multiply: return times(a, b);
    case Op::scale: return a.fraction == 0 ? a : times(a, b);
    case Op::divide: return Wide(a.fraction / b.fraction, a.exponent - b.exponent);
    case Op::min: return plus(b, negated(a)).fraction < 0 ? b : a;
    case Op::max: return plus(a, negated(b)).fraction < 0 ? b : a;
    case Op::pow: return wide_pow(a, b.narrow());
    case Op::odd_power: return a.fraction == 0 ? a : with_sign(wide_pow(magnitude(a), b.narrow()), a.fraction);
    case Op::sinh: case Op::cosh:
      if (is_large) return times(Wide(std::copysign(0.5, op == Op::sinh ? a.fraction : 1)), wide_exp(std::abs(a.narrow())));
      break;
    default: break;
  }
  // clang-format on
  return Wide(operate(op, a.narrow(), b.narrow()));
}

}  // namespace stochres

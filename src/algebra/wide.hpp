// Numbers with the digits of a double and an exponent that does not overflow.
//
// The slope of 1 / (1 + exp(z)) passes through exp(z), which overflows at z = 710 although function and slope are tiny.
#pragma once

#include "algebra/operations.hpp"

namespace stochres {

/// fraction 2^exponent.
struct Wide {
  explicit Wide(double value = 0, double power_of_two = 0);
  [[nodiscard]] double narrow() const;

  double fraction;
  double exponent;
};

Wide operate(Op op, Wide a, Wide b);

}  // namespace stochres

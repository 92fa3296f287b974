// Rates of ion channels are exponentials of one potential, and often powers of each other.
#pragma once

#include <span>
#include <unordered_map>

#include "algebra/expr.hpp"

namespace stochres {

/// exp(argument) as factor * exp(slope * core + offset)^power.
struct SharedExponential {
  Expr core;
  double slope = 1;
  double offset = 0;
  double power = 1;
  double factor = 1;

  [[nodiscard]] Expr at(Expr value) const { return factor * pow(exp(slope * value + offset), power); }
};

/// Writes the exponentials of the arguments with as few as it can. It leaves out those that it could not rewrite within
/// 1e-14, or whose range would shrink by more than a factor e^10.
std::unordered_map<Expr, SharedExponential> share_exponentials(std::span<const Expr> arguments);

}  // namespace stochres

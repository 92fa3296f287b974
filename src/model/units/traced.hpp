// A built-in model as expressions.
#pragma once

#include "algebra/sde.hpp"
#include "model/units/equations.hpp"
#include "model/units/functions.hpp"

namespace stochres {

static_assert(HasModelFunctions<Expr>);

/// Runs the rates of built-in equations on symbols.
template <class E>
Sde trace() {
  std::array<Expr, E::variables> state;
  for (std::size_t i = 0; i < state.size(); ++i) state[i] = Sde::variable(i);
  const auto rates = E::rates(gather_constants<E, Expr>(Sde::constant), state,
                              Inputs<Expr>{Sde::stimulus(), Sde::coupling(), Sde::time()});
  return {.drift = {rates.drift.begin(), rates.drift.end()},
          .noise = {rates.noise.begin(), rates.noise.end()},
          .driven_by = {E::driven_by.begin(), E::driven_by.end()},
          .is_stratonovich = E::calculus == Calculus::stratonovich,
          .resets = E::resets};
}

}  // namespace stochres

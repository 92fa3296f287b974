// The scale of each variable, from the equations alone.
#pragma once

#include <functional>

#include "continuation/solvers/solvers.hpp"

namespace stochres {

/// Gives the Jacobian at a state with its parameter, column by column.
using JacobianAt = std::function<void(const Vector& u, std::span<double> matrix)>;

/// How far a variable must move for the equations to bend: the determinant or the trace of the Jacobian then changes by
/// half. Neither depends on the variables' units.
struct NaturalLength {
  /// A variable that enters linearly takes it from those that it is coupled to, and has infinity without any.
  double shortest = INFINITY;
  double longest = 0;  ///< infinity for such a variable
};

/// Over the first, the middle and the last of some points along the range. The search starts from the guesses.
std::vector<NaturalLength> natural_lengths(const JacobianAt& jacobian_at, const std::vector<Vector>& points,
                                           const Vector& guesses);

}  // namespace stochres

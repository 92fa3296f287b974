// Hopf, fold and branch points within one step.
#pragma once

#include "continuation/stationary/branch.hpp"

namespace stochres {

/// The special points between two states, in order, with a regular point between any two. `turns` tells whether the
/// parameter changes its direction. Nothing if no curve joins the states: then the step has jumped to another branch.
std::optional<Branch> special_points(Ode& ode, const BranchPoint& first, const BranchPoint& last, const Vector& strides,
                                     bool turns);

}  // namespace stochres

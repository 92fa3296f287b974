// From a branch point onto the other branches through it.
#pragma once

#include "continuation/stationary/branch.hpp"

namespace stochres {

/// Stationary states near the branch point in that row, found across the branch. Some may lie on the branch itself.
std::vector<Vector> states_across(Ode& ode, const Branch& branch, std::size_t row);

}  // namespace stochres

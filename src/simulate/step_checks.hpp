// Whether a step and a precision suit a system.
#pragma once

#include <vector>

#include "core/error.hpp"
#include "simulate/member.hpp"

namespace stochres {

/// Throws KeyError where the numbers would be wrong.
void refuse_bad_step(const System& system, const Method& method);

std::vector<KeyError> step_warnings(const System& system, const Method& method);

}  // namespace stochres

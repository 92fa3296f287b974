// Whether a step and a precision suit a system.
#pragma once

#include <optional>
#include <vector>

#include "core/error.hpp"
#include "model/system.hpp"
#include "simulate/method.hpp"

namespace stochres {

/// Throws KeyError where the numbers would be wrong.
void refuse_bad_step(const System& system, const Method& method);

std::vector<KeyError> step_warnings(const System& system, const Method& method);

/// Names a variable whose steps single precision would round away, as judged at the model's start.
std::optional<KeyError> rounding_warning(const System& system, std::size_t watched);

}  // namespace stochres

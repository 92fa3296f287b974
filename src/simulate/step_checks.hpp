// Whether a step and a precision suit a system.
#pragma once

#include <optional>
#include <vector>

#include "core/error.hpp"
#include "measure/measure.hpp"
#include "model/system.hpp"
#include "simulate/method.hpp"

namespace stochres {

/// Throws KeyError where the numbers would be wrong.
void refuse_bad_step(const System& system, const Method& method);

Warnings step_warnings(const System& system, const Method& method);

/// Names a variable whose steps single precision would round away, as judged at the model's start.
std::optional<Warning> rounding_warning(const System& system, std::size_t watched);

/// Of a signal, or a switch in t within the equations, that the steps misrepresent. It takes a pass over both.
void warn_of_unresolved_drive(const System& system, Warnings& warnings);

/// Judges the step against the Jacobian. It samples like a measure, and has no output.
std::unique_ptr<Measure> make_stability_check(const System& system, const Method& method);

}  // namespace stochres

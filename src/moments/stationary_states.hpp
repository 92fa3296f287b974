// Stationary states from nothing but the equations.
#pragma once

#include <optional>

#include "moments/ensemble.hpp"
#include "moments/state_scale.hpp"

namespace stochres {

/// The physical state that belongs to the means of `initial`, or failing that any physical state.
std::optional<Vector> find_physical_state(const Ensemble& ensemble, const StateScale& scale, const Vector& initial);

/// The distinct states, physical or not, that Newton's method reaches from a spread of guesses around `near`.
std::vector<Vector> find_states(const Ensemble& ensemble, const StateScale& scale, const Vector& near);

}  // namespace stochres

// Stationary states from nothing but the equations.
#pragma once

#include <optional>

#include "moments/ensemble.hpp"
#include "moments/state_scale.hpp"

namespace stochres {

/// The physical state that belongs to the means of `initial`, or failing that any physical state.
std::optional<Vector> find_physical_state(const Ensemble& ensemble, const StateScale& scale, const Vector& initial);

/// The state that Newton's method reaches from a guess.
std::optional<Vector> state_near(const Ensemble& ensemble, const StateScale& scale, const Vector& guess);

/// The distinct states, physical or not, that Newton's method reaches from a spread of guesses around `near`. The phase
/// varies the far ones.
std::vector<Vector> find_states(const Ensemble& ensemble, const StateScale& scale, const Vector& near,
                                double phase = 0);

}  // namespace stochres

// Orbits that integration in time settles on. They need not come from a Hopf point.
#pragma once

#include "continuation/orbits/starts.hpp"

namespace stochres {

/// What is known at the parameter of a trajectory, and need not be approached any further.
struct KnownAttractors {
  Vector centre;  ///< any stationary state, whose strides measure the errors; may be empty
  std::vector<Vector> states;
  std::function<bool(const Vector& outline)> has_orbit;
};

/// The stable orbit that the trajectory from u approaches. Nothing if it comes to rest, runs away, reaches a known
/// orbit, or does not repeat itself within some thousands of steps. The start is empty if it does repeat itself, and
/// yet no orbit can be solved for, as on a resonant torus.
std::optional<OrbitStart> start_from_trajectory(Ode& ode, const Vector& u, const KnownAttractors& known);

}  // namespace stochres

// The first orbit of a branch: beside a Hopf point, or beside a point of another branch.
#pragma once

#include "continuation/orbits/orbit_points.hpp"

namespace stochres {

struct OrbitStart {
  ContinuationState state;  ///< with no unknowns if it could not be found
  Vector winding;
  OrbitRow row;               ///< the first orbit, or else the point where it was sought
  std::size_t doublings = 0;  ///< that led to it

  /// Nothing unless there is an orbit near the guess, in the plane across `direction`.
  static std::optional<OrbitStart> near(OrbitCurve& curve, const Vector& guess, const Vector& direction);

  void archive(Archive& io) { io(state, winding, row, doublings); }
};

/// A period doubling or a branch point.
struct Fork {
  Vector u;
  Vector tangent;  ///< of its own branch
  OrbitRow row;

  void archive(Archive& io) { io(u, tangent, row); }
};

/// Nothing for a transverse mode, whose orbits the state cannot express.
std::optional<OrbitStart> start_at_hopf(Ode& ode, const BranchPoint& hopf);

/// One at a period doubling, and one on either side of a branch point.
std::vector<OrbitStart> starts_at_fork(OrbitCurve& curve, const Fork& fork);

/// For an orbit that is nearly another one twice: that other one.
std::optional<OrbitStart> start_of_half(Ode& ode, const Vector& u, const Vector& winding);

/// From the multiplier of a small orbit, for a Hopf point whose first Lyapunov coefficient vanishes.
Criticality criticality_of_orbits(Ode& ode, const BranchPoint& hopf);

}  // namespace stochres

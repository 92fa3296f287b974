// Folds of cycles, period doublings, torus points and branch points within one step.
#pragma once

#include "continuation/orbits/orbit_row.hpp"

namespace stochres {

struct Orbit {
  Vector u;
  Multipliers multipliers;

  static std::optional<Orbit> at(OrbitCurve& curve, Vector u);
};

struct OrbitPoint {
  Orbit orbit;
  OrbitKind kind = OrbitKind::regular;
  bool is_stable = false;  ///< on either side
  bool forks = false;      ///< another branch of orbits leaves from it
};

/// Those between two orbits on one mesh, in order, with a regular point between any two. `may_turn` tells whether the
/// parameter turns, or stands too still to tell. Nothing if no curve joins the orbits.
std::optional<std::vector<OrbitPoint>> orbit_points(OrbitCurve& curve, const Orbit& first, const Orbit& last,
                                                    const Vector& strides, bool may_turn);

}  // namespace stochres

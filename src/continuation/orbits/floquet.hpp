// The Floquet multipliers of an orbit.
#pragma once

#include "continuation/orbits/orbit_curve.hpp"

namespace stochres {

/// By its logarithm, since those of a canard pass the range of a double.
struct Multiplier {
  double growth = 0;  ///< the logarithm of the modulus
  double angle = 0;   ///< exactly 0 or pi for a real one
  bool is_transverse = false;

  /// Between the logarithms, from 1 for the angle 0 and from -1 for pi.
  [[nodiscard]] double distance_from(double other_angle) const {
    return std::hypot(growth, std::abs(angle) - other_angle);
  }
  void archive(Archive& io) { io(growth, angle, is_transverse); }
};

struct Multipliers {
  std::vector<Multiplier> values;  ///< by falling modulus, and without the 1 along the orbit

  /// Nothing if the eigenvalues cannot be found.
  static std::optional<Multipliers> of(OrbitCurve& curve, const Vector& u);

  [[nodiscard]] std::size_t unstable() const;
  /// To 1 for the angle 0, and to -1 for pi. There must be one.
  [[nodiscard]] const Multiplier& nearest(double angle) const;
  /// The distance of the nearest, with a sign that changes whenever a real one passes.
  [[nodiscard]] double passage(double angle) const;

  void archive(Archive& io) { io(values); }
};

}  // namespace stochres

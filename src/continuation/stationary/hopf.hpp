// What happens at a Hopf point, from the normal form.
#pragma once

#include <cstdint>
#include <string>

#include "continuation/ode.hpp"

namespace stochres {

/// Stored in results: add to the values, never renumber.
enum class Criticality : std::int8_t { none, supercritical, subcritical };

inline std::vector<std::string> criticality_words() { return {"none", "supercritical", "subcritical"}; }

struct HopfMode {
  /// Small orbits are u + a (cosine cos(omega t) + sine sin(omega t)). At a = 1 they are about one stride wide.
  Vector cosine;
  Vector sine;
  double lyapunov = 0;  ///< the first Lyapunov coefficient, for that a
  double error = 0;     ///< of it

  /// Nothing unless i omega is an eigenvalue of the Jacobian. That of a transverse mode is not.
  static std::optional<HopfMode> at(Ode& ode, const Vector& u, double omega);

  /// None if the coefficient cannot be told from 0.
  [[nodiscard]] Criticality criticality() const;
};

}  // namespace stochres

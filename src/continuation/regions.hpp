// The range of the parameter, cut wherever the number of physical or of stable states changes, or the kind of region.
#pragma once

#include "continuation/orbits/orbit_row.hpp"

namespace stochres {

struct Region {
  /// Stored in results: add to the values, never renumber.
  enum class Kind : std::int8_t { non_oscillating, oscillating, multistable, unknown, coexisting };
  static std::vector<std::string> words() {
    return {"non_oscillating", "oscillating", "multistable", "unknown", "coexisting"};
  }

  double low = 0;
  double high = 0;
  std::size_t states = 0;
  std::size_t stable_states = 0;
  bool has_stable_orbit = false;

  [[nodiscard]] Kind kind() const;
};

/// In rising order, and without gaps.
std::vector<Region> regions_of(const Ode& ode, const std::vector<Branch>& states,
                               const std::vector<OrbitBranch>& orbits);

}  // namespace stochres

// The range of the parameter, cut wherever the number of physical or of stable states changes.
#pragma once

#include "continuation/branch.hpp"

namespace stochres {

struct Region {
  /// Stored in results: add to the values, never renumber.
  enum class Kind : std::int8_t { non_oscillating, oscillating, multistable, unknown };
  static std::vector<std::string> words() { return {"non_oscillating", "oscillating", "multistable", "unknown"}; }

  double low = 0;
  double high = 0;
  std::size_t states = 0;
  std::size_t stable_states = 0;

  [[nodiscard]] Kind kind() const;
};

/// In rising order, and without gaps.
std::vector<Region> regions_of(const std::vector<Branch>& branches, const StationaryCurve& curve);

}  // namespace stochres

// How the trials of a batch are ordered and cut into cohorts. No bit depends on it.
#pragma once

#include <span>
#include <vector>

#include "simulate/simulation.hpp"

namespace stochres {

/// The trials of a cohort: whole bundles, as many as the first-level cache holds, and enough to keep a core busy.
std::size_t cohort_size(std::size_t units, const Method& method);
/// The trials that keep a core busy.
std::size_t busy_size(std::size_t units, const Method& method);

/// Bundles that seem to have the same graphs come together, and form cohorts of their own where there are enough.
struct Arrangement {
  Arrangement(std::span<const Trial> trials, const BatchSignature& signature, const Method& method);

  std::vector<std::size_t> order;  ///< the indices of the trials
  std::vector<std::size_t> sizes;  ///< of the cohorts, in trials
};

}  // namespace stochres

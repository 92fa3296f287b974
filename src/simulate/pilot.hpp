// A short run that finds the ranges of what a measure samples.
#pragma once

#include "simulate/simulation.hpp"

namespace stochres {

/// The least and the largest finite value of each expression of its probe; low lies above high if there was none.
/// They follow from the point and the seed alone. `key` names both and the measure, so that a process can remember
/// them.
std::vector<Bounds> pilot_ranges(const Simulation& simulation, const Measure& measure, std::uint64_t key);

}  // namespace stochres

// Direct stochastic integration of the system at one point.
#pragma once

#include <memory>

#include "core/experiment.hpp"
#include "core/settings.hpp"
#include "simulate/instruction_set.hpp"

namespace stochres {

/// Throws KeyError for settings that do not go together.
std::unique_ptr<Experiment> make_simulation(const Settings& settings, const Kernels& kernels = chosen_kernels());

}  // namespace stochres

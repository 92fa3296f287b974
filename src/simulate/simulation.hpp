// Direct stochastic integration of the system at one point.
#pragma once

#include <memory>

#include "core/experiment.hpp"
#include "core/settings.hpp"
#include "simulate/instruction_set.hpp"

namespace stochres {

/// Throws KeyError for settings that do not go together.
std::unique_ptr<Experiment> make_simulation(const Settings& settings);

/// Likewise, on an instruction set of the caller's choice.
std::unique_ptr<Experiment> make_simulation_on(const Kernels& kernels, const Settings& settings);

}  // namespace stochres

// The two kinds of study that rest on the moment equations. Each has one trial for each point.
#pragma once

#include <memory>

#include "core/experiment.hpp"
#include "core/settings.hpp"

namespace stochres {

std::unique_ptr<Experiment> make_moment_study(const Settings& settings);
std::unique_ptr<Experiment> make_bifurcation_study(const Settings& settings);

const Type& continuation_type();
const Type& second_parameter_type();

}  // namespace stochres

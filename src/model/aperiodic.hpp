#pragma once

#include "model/stimulus.hpp"

namespace stochres {

StimulusType aperiodic_type();

}  // namespace stochres

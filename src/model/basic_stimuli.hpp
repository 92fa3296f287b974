// The stimuli that are a formula.
#pragma once

#include "model/stimulus.hpp"

namespace stochres {

StimulusType constant_type();
StimulusType step_type();
StimulusType pulses_type();
StimulusType sine_type();
StimulusType raised_cosine_type();

}  // namespace stochres

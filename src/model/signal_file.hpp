#pragma once

#include "model/stimulus.hpp"

namespace stochres {

StimulusType signal_file_type();

}  // namespace stochres

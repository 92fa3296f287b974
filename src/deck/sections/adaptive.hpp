// `trials: {min, max, until}` and `optimum`. They stay out of the settings, since they change no trial's numbers.
#pragma once

#include "deck/reading.hpp"

namespace stochres {

const Type& trials_type();
const Type& optimum_type();

/// Reads `trials` where it is a map, and returns the least number of trials. Throws BadValue.
std::size_t read_until(Reading& reading, DeckNode& node);
/// Once the axes are read. Throws BadValue.
void read_optimum(Reading& reading, DeckNode& node);

/// Holds the outputs that they name against those of the study, whose points must be sound.
void check_adaptive(Reading& reading);

}  // namespace stochres

#pragma once

#include "deck/reading.hpp"

namespace stochres {

/// Builds the experiment of every point. Each key that they complain of is reported once, at its first point.
void check_points(Reading& reading);

}  // namespace stochres

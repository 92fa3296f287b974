// The sections of a deck. A new one is a line in the table in sections.cpp.
#pragma once

#include "deck/reading.hpp"

namespace stochres {

/// Rewrites `network: ring` and `measures: [rate]` as maps, so that an override can reach into them.
void expand_short_forms(DeckNode& root);

/// Fills in the study's settings and axes, and reports every problem that shows without building a point.
void read_sections(Reading& reading);

}  // namespace stochres

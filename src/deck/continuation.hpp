// The section `continuation`, which names another key of the deck.
#pragma once

#include "deck/reading.hpp"

namespace stochres {

/// After the sections and the axes that it may refer to.
void read_continuation(Reading& reading, DeckNode& node);

}  // namespace stochres

// Points that are no product, as one more axis.
#pragma once

#include "deck/reading.hpp"

namespace stochres {

/// Reads a list such as [{network.w: 1, model.D: 0.015}, ...] or a file of them, once the sections that it
/// refers to are read. Every case is rewritten with all the keys, which leave their own sections. Throws BadValue.
void read_cases(Reading& reading, DeckNode& node);

}  // namespace stochres

// The key `event` of a custom model.
#pragma once

#include "deck/custom_keys.hpp"

namespace stochres {

/// The definition must have its variables. Throws BadValue.
void read_custom_event(CustomKeys& keys, DeckNode& node, Definition& definition);

}  // namespace stochres

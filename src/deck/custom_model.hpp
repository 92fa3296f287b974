// The section `model` with `type: custom`.
#pragma once

#include "deck/reading.hpp"

namespace stochres {

bool is_custom_model(const DeckNode& node);

/// Reads all of it but `initial`, to which it moves the initial values that are numbers. The study owns the type.
const Type& read_custom_model(Reading& reading, DeckNode& node);

/// Whether the deck must keep a key that the cases set, because its presence defines the model.
bool defines_custom_model(std::string_view key);

}  // namespace stochres

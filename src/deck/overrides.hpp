#pragma once

#include <string>

#include "deck/reading.hpp"

namespace stochres {

/// Applies KEY=VALUE to the deck's tree. The value is YAML; `null` removes the key.
void apply_override(Reading& reading, const std::string& assignment);

}  // namespace stochres

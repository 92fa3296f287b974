#pragma once

#include <string>

#include "deck/node.hpp"

namespace stochres {

/// Leaves each key of a map once: reports duplicates, and puts in place of `<<` the entries that the map lacks.
void settle_keys(DeckNode& map, const std::string& path, Problems& problems);

}  // namespace stochres

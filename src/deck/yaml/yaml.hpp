// YAML text to a tree, and back.
#pragma once

#include <string>

#include "deck/yaml/node.hpp"

namespace stochres {

/// Resolves aliases and merges. `start` is the place of the text: line 1 of a file, or an override without lines.
/// Throws InputError where there is no tree to be had, and adds lesser faults to `problems`.
DeckNode parse_yaml(std::string text, const Place& start, Problems& problems);

/// Text that parse_yaml reads back as the same map.
std::string write_yaml(const DeckNode& root);

/// Leaves each key of a map once: reports duplicates, and puts in place of `<<` the entries that the map lacks.
void settle_keys(DeckNode& map, const std::string& path, Problems& problems);

}  // namespace stochres

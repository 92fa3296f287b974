// YAML text to a tree, and back.
#pragma once

#include <string>

#include "deck/node.hpp"

namespace stochres {

/// Resolves aliases and merges. `start` is the place of the text: line 1 of a file, or an override without lines.
/// Throws InputError where there is no tree to be had, and adds lesser faults to `problems`.
DeckNode parse_yaml(std::string text, const Place& start, Problems& problems);

/// Text that parse_yaml reads back as the same map.
std::string write_yaml(const DeckNode& root);

}  // namespace stochres

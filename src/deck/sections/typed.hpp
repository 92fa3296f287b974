// Sections that name their type, and those that the deck gives a name of its own. Each function throws BadValue.
#pragma once

#include "deck/reading.hpp"

namespace stochres {

std::vector<std::string> type_names(const Catalogue& types);

/// The type that a section names. Without a `fallback` it must name one.
const Type* read_type(DeckNode& node, const Catalogue& types, const std::string& fallback = "");

/// Reads the type, and its keys but for the `others`.
const Type& read_typed(Reading& reading, DeckNode& node, const std::string& path, const Catalogue& types,
                       const std::string& fallback = "", const std::vector<std::string>& others = {"type"});

/// The key of the entry will be part of names in the result.
void require_name(const DeckNode& entry);

}  // namespace stochres

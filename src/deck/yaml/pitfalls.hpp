// Faults in the text that yaml-cpp lets through, or reports without their cause.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "deck/yaml/node.hpp"

namespace stochres {

struct TextFault {
  int line;  ///< from 0
  std::string cause;
};

/// Finds tabs that indent, and control characters. Tabs before a comment or nothing become spaces.
std::vector<TextFault> check_characters(std::string& text);

/// Whether a quote opens at `start` and runs to the end of the text, or into a line that is not indented.
bool opens_endless_quote(std::string_view text, std::size_t start);
/// The line of the first such quote, from 0. It is a guess, for a text that failed to parse.
std::optional<int> line_of_endless_quote(std::string_view text);

/// Whether the item at `start` follows a comma with no space on either side.
bool follows_tight_comma(std::string_view text, std::size_t start);
/// Reports the numbers of a list or map that a decimal comma has torn in two, and joins them so that no other
/// complaint follows from it. `is_tight` holds follows_tight_comma for each item, or for each key of a map.
void mend_decimal_commas(DeckNode& node, const std::vector<bool>& is_tight, const std::string& path,
                         Problems& problems);
std::string decimal_comma_cause(std::string_view number);
std::string two_values_cause(std::string_view first, std::string_view second);

}  // namespace stochres

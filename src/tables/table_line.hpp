// The lines of a table and their fields. Every view points into the file's text.
#pragma once

#include <string_view>
#include <vector>

namespace stochres {

/// As a separator, this stands for any run of spaces and tabs.
inline constexpr char blanks = ' ';

struct TableLine {
  std::string_view text;
  std::size_t number = 0;                ///< from 1
  std::vector<std::string_view> fields;  ///< trimmed, without their quotes
  std::string_view flaw;                 ///< why the fields cannot be trusted, if so

  /// Quotes protect a separator, and so do brackets at the start of a field: NetworkX writes {...} and (0, 1).
  void split(char separator);
  /// Whether it is a comment, or empty.
  [[nodiscard]] bool is_idle() const;
  /// Whether it holds nothing but separators.
  [[nodiscard]] bool is_empty() const;
  /// The fields that are not empty.
  [[nodiscard]] std::vector<std::size_t> filled() const;
};

/// Moves `line` on to the first line of `rest`, and `rest` past it. Returns false at the end.
bool take_line(std::string_view& rest, TableLine& line);

/// The separator that one line suggests, or 0.
char likely_separator(std::string_view text);

}  // namespace stochres

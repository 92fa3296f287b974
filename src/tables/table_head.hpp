// What the first lines of a table show: its separator, titles, header and columns.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "tables/table_line.hpp"

namespace stochres {

/// What a reader expects of its table.
struct TableKind {
  std::size_t least_columns = 1;
  /// Whether these names are surely a header. Any other header must show by differing from the rows below it.
  std::function<bool(const std::vector<std::string_view>&)> knows_header;
};

struct TableHead {
  char separator = ',';
  std::vector<TableLine> titles;  ///< the lines above the rows, with a header that the kind does not know
  TableLine pattern;              ///< the header, or else the first sound row
  bool has_header = false;
  std::vector<std::size_t> ignored;  ///< fields of remarks, and a first one that numbers the rows
  std::vector<std::size_t> columns;  ///< the fields that count
  std::size_t first_row = 0;         ///< its line

  /// Has no columns if the text has no rows.
  static TableHead of(std::string_view text, const TableKind& kind);
};

}  // namespace stochres

// What the first lines of a table show: its separator, titles, header and columns.
#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "tables/table_line.hpp"

namespace stochres {

/// What a reader expects of its table.
struct TableKind {
  std::size_t least_columns = 1;
  /// Whether these names are surely a header. Any other header must show by differing from the rows below it.
  std::function<bool(const std::vector<std::string_view>&)> knows_header;
  std::optional<bool> has_header;  ///< where the deck or the file's format says so
  std::size_t first_line = 1;      ///< the lines above it belong to the format
  bool keeps_index = false;        ///< a first column without a name counts, whatever else there is
};

struct TableHead {
  char separator = ',';
  std::vector<TableLine> titles;  ///< the lines above the rows, with a header that the kind does not know
  TableLine pattern;              ///< the header, or else the first sound row
  bool has_header = false;
  std::vector<std::size_t> ignored;  ///< fields of remarks, and a first one that numbers the rows
  std::vector<std::size_t> columns;  ///< the fields that count
  std::size_t first_row = 0;         ///< its line
  bool counts_rows = false;          ///< the first field of the rows is 0, 1, ... or 1, 2, ...
  bool has_row_names = false;        ///< as R writes them, in a field that the header lacks
  /// The first row is 0, 1, ..., which is also the header that pandas gives to columns without names.
  bool may_have_counted_header = false;

  /// Has no columns if the text has no rows.
  static TableHead of(std::string_view text, const TableKind& kind);
};

}  // namespace stochres

// Which columns of an edge list hold what.
#pragma once

#include <optional>

#include "tables/table_reader.hpp"

namespace stochres {

struct EdgeColumns {
  std::size_t source = 0;
  std::size_t target = 1;
  std::optional<std::size_t> weight;
  bool are_named = false;           ///< by a header that is known as one
  bool name_direction = false;      ///< as pre and post do
  bool has_capital_weight = false;  ///< in a dictionary so far
  std::string other_number;         ///< the first key of a number in a dictionary without a weight

  static TableKind kind(std::optional<bool> has_header);
  static bool are_named_in(const TableReader& table);
  static EdgeColumns of(const TableReader& table);

  /// Of the current row: a number, the entry 'weight', in any letter case, of a Python dictionary, or 1.
  double read_weight(TableReader& table);
};

}  // namespace stochres

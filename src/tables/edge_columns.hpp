// Which columns of an edge list hold what.
#pragma once

#include <optional>

#include "tables/table_reader.hpp"

namespace stochres {

struct EdgeColumns {
  std::size_t source = 0;
  std::size_t target = 1;
  std::optional<std::size_t> weight;
  bool are_named = false;  ///< by a header that is known as one

  static TableKind kind();
  static EdgeColumns of(const TableReader& table);

  /// Of the current row: a number, the entry 'weight' of a Python dictionary, or 1.
  double read_weight(TableReader& table) const;
};

}  // namespace stochres

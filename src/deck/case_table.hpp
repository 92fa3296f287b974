// Cases from a table whose columns are dotted keys.
#pragma once

#include <optional>

#include "deck/reading.hpp"

namespace stochres {

/// The list of cases in the file that `name` names, placed at that file's lines. An empty cell leaves its key out.
/// There is no list if `check_key` refuses a column's name, which is then among the problems. Throws BadValue.
std::optional<DeckNode> read_case_table(Reading& reading, const DeckNode& name,
                                        const std::function<void(const DeckNode&)>& check_key);

}  // namespace stochres

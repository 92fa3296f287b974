// The names that a custom model may give.
#pragma once

#include <vector>

#include "core/error.hpp"
#include "custom/definition.hpp"
#include "custom/parser.hpp"

namespace stochres {

/// S, K, t and pi.
Scope given_names();

/// One for each name that is malformed, taken, or given twice.
std::vector<KeyError> name_errors(const Definition& definition);

}  // namespace stochres

// From the text of an expression to a symbolic number.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "algebra/expr.hpp"
#include "algebra/functions.hpp"

namespace stochres {

/// What each name stands for.
using Scope = std::map<std::string, Expr, std::less<>>;

/// Throws InputError that gives the column.
Expr parse_expression(std::string_view text, const Scope& scope, Context context = Context::model);

/// For a message about an expression that YAML may have cut at a comma.
inline constexpr std::string_view comma_hint = "within {...} or [...], an expression with a comma needs quotes";

/// Why a deck cannot give this name to something of its own; empty if it can.
std::string name_fault(std::string_view name);

}  // namespace stochres

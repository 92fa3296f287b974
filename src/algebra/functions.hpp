// The functions that an expression may call, and what to say of a name that is none of them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "algebra/expr.hpp"

namespace stochres {

struct Function {
  enum class Takes { one, two, two_or_more };

  std::string_view name;
  Expr (*apply)(Expr, Expr);
  Takes takes = Takes::one;
  /// Otherwise a deck may give the name to something of its own, which then hides the function.
  bool is_reserved = false;
};

/// Where an expression stands. A measure has the further function mean().
enum class Context { model, measure };

const Function* find_function(std::string_view name, Context context = Context::model);
std::vector<std::string> function_names();

/// Both name one candidate only if it is surely what was meant. A near one, as cos is to cosh, gives another equation.
std::string function_hint(std::string_view name);
std::string name_hint(std::string_view name, const std::vector<std::string>& known, Context context);

}  // namespace stochres

// Settings that come from environment variables.
#pragma once

#include <cstdlib>
#include <optional>
#include <string>

#include "core/error.hpp"
#include "core/text.hpp"

namespace stochres {

/// The seconds that a variable gives as a time such as 30s; nothing if it is unset or empty.
inline std::optional<double> seconds_in_variable(const std::string& name) {
  const char* text = std::getenv(name.c_str());
  if (text == nullptr || *text == '\0') return {};
  const double seconds = parse_duration(text).value_or(0);
  if (seconds > 0) return seconds;
  throw InputError(name + " is '" + text + "', which is no positive time such as 30s");
}

}  // namespace stochres

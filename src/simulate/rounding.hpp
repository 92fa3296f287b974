#pragma once

#include <optional>

#include "core/error.hpp"
#include "model/system.hpp"

namespace stochres {

/// Names a variable whose steps single precision would round away, as judged at the model's start.
std::optional<KeyError> rounding_warning(const System& system, std::size_t watched);

}  // namespace stochres

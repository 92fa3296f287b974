#pragma once

#include <string>
#include <vector>

#include "core/error.hpp"

namespace stochres {

/// The whole program, errors included. `arguments` come after its name.
Exit run_command_line(std::vector<std::string> arguments);

}  // namespace stochres

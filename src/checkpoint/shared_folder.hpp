#pragma once

#include <string>

#include "parallel/world.hpp"

namespace stochres {

/// Collective. Throws IoError, with the hosts and the cause, unless every rank can write into the very folder that
/// rank 0 has under this name.
void require_shared(const World& world, const std::string& folder);

}  // namespace stochres

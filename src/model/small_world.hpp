// The ring, and the ring with shortcuts.
#pragma once

#include "model/network.hpp"

namespace stochres {

NetworkType ring_type();
NetworkType small_world_type();

}  // namespace stochres

#pragma once

#include "model/network.hpp"

namespace stochres {

NetworkType edge_list_type();

}  // namespace stochres

#pragma once

#include <cstdint>
#include <vector>

namespace stochres {

/// Couples two different units both ways.
struct Edge {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
  double weight = 1;
};

/// Each linked pair once. A unit sums over its neighbours in the order of these edges.
using Graph = std::vector<Edge>;

}  // namespace stochres

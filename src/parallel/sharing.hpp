// Splitting work between the ranks, and joining what they found.
#pragma once

#include <algorithm>
#include <iterator>
#include <vector>

#include "parallel/world.hpp"

namespace stochres {

struct Share {
  std::size_t begin = 0;
  std::size_t end = 0;
};

/// This rank's contiguous part of `count` items. It may be empty.
inline Share share_of(const World& world, std::size_t count) {
  const auto ranks = static_cast<std::size_t>(world.size());
  const auto rank = static_cast<std::size_t>(world.rank());
  const auto start = [&](std::size_t of) { return count / ranks * of + std::min(of, count % ranks); };
  return {start(rank), start(rank + 1)};
}

/// The items of all ranks in the order of the ranks, on every rank. Collective.
template <class Item>
std::vector<Item> joined(const World& world, const std::vector<Item>& own) {
  const std::vector<Bytes> parts = world.gather(to_bytes(own));
  return world.from_master([&] {
    std::vector<Item> all;
    for (const Bytes& part : parts) std::ranges::move(from_bytes<std::vector<Item>>(part), std::back_inserter(all));
    return all;
  });
}

/// Runs `action` on rank 0, and gives every rank its error. Collective.
inline void on_master(const World& world, const std::function<void()>& action) {
  world.together([&] {
    if (world.is_master()) action();
  });
}

}  // namespace stochres

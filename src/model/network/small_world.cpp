#include "model/network/network.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "core/limits.hpp"
#include "model/clock.hpp"

namespace stochres {
namespace {

/// Two units share one edge.
std::uint64_t ring_edges(std::uint64_t units) { return units > 2 ? units : units - 1; }

/// Pair number k links unit k mod N to the one 1 + k / N places on. The ring's pairs come first.
Edge numbered_pair(std::uint64_t k, std::uint64_t units) {
  return {static_cast<std::uint32_t>(k % units), static_cast<std::uint32_t>((k % units + 1 + k / units) % units)};
}

/// A shuffle of the other pairs that stops early and stores only what it moved, so its cost is that of the edges.
/// One stream thus gives nested graphs as p grows, and curves against p are smooth.
Graph ring_with_shortcuts(std::uint64_t units, std::uint64_t edges, Random& random) {
  const std::uint64_t pairs = units * (units - 1) / 2;
  Graph graph;
  graph.reserve(edges);
  while (graph.size() < ring_edges(units)) graph.push_back(numbered_pair(graph.size(), units));
  std::unordered_map<std::uint64_t, std::uint64_t> moved;
  const auto pair_at = [&](std::uint64_t place) {
    const auto found = moved.find(place);
    return found == moved.end() ? place : found->second;
  };
  for (std::uint64_t place = graph.size(); place < edges; ++place) {
    const std::uint64_t picked = place + random.below(pairs - place);
    graph.push_back(numbered_pair(pair_at(picked), units));
    moved[picked] = pair_at(place);
  }
  return graph;
}

Network ring_network(const Options& options, double fraction) {
  const std::size_t units = options.count("N");
  const double pairs = options("N") * (options("N") - 1) / 2;
  const double shortcuts = tolerant_floor(fraction * pairs + 0.5);
  Network network = Network::of(units, options);
  network.edges = std::min(pairs, static_cast<double>(ring_edges(units)) + shortcuts);
  if (network.edges > limits::edges) {
    options.refuse("p", fmt::format("gives {:.3g} edges, and the limit is {:g}", network.edges, limits::edges));
  }
  // The largest eigenvalue lies a little above the largest degree.
  const double extra = 2 * shortcuts / options("N");
  network.stiffness = std::min(options("N"), 4 + extra + std::sqrt(2 * extra * std::log(options("N"))));
  network.draw = [units, edges = static_cast<std::uint64_t>(network.edges)](Random& random) {
    return ring_with_shortcuts(units, edges, random);
  };
  return network;
}

}  // namespace

NetworkType ring_type() {
  return {{"ring", "Each unit is linked to its two nearest neighbours",
           "K_i = (w / Z) (x_(i-1) + x_(i+1) - 2 x_i), for N of 3 or more\nTwo units have one link: K_1 = (w / Z) (x_2 "
           "- x_1)",
           coupling_options("none", {size_option()})},
          [](const Options& options) { return ring_network(options, 0); }};
}

NetworkType small_world_type() {
  const std::vector options{
      size_option(), Option::number("p", undefined, "shortcuts, as a fraction of all pairs", {0, 1}).required(),
      Option::integer("graphs", undefined, "graphs that the trials share; if left out, each has its own",
                      {1, limits::trials})};
  return {{"small-world", "A ring with random shortcuts; no link is rewired",
           "K_i = (w / Z) sum over the neighbours j of (x_j - x_i)\n"
           "round(p N (N - 1) / 2) shortcuts are drawn from the pairs not yet linked, until all are",
           coupling_options("none", options)},
          [](const Options& given) {
            Network network = ring_network(given, given("p"));
            network.is_random = true;
            network.graphs = given.has("graphs") ? given.count("graphs") : 0;
            return network;
          }};
}

}  // namespace stochres

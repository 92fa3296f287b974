// The random graphs of Watts and Strogatz, of Barabási and Albert, and of Erdős and Rényi.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "model/network/network.hpp"

namespace stochres {
namespace {

std::uint32_t unit_below(std::size_t bound, Random& random) { return static_cast<std::uint32_t>(random.below(bound)); }

/// Which links are rewired is drawn first, so those at one p are among those at any larger one.
Graph rewired_ring(std::size_t units, std::size_t range, double chance, Random& random) {
  const auto pair_of = [&](std::uint64_t a, std::uint64_t b) { return std::min(a, b) * units + std::max(a, b); };
  Graph graph = ring_graph(units, units * range);
  std::unordered_set<std::uint64_t> linked;
  std::vector<Edge*> rewired;
  for (Edge& edge : graph) {
    linked.insert(pair_of(edge.from, edge.to));
    if (random.uniform() < chance) rewired.push_back(&edge);
  }
  std::vector<std::size_t> degrees(units, 2 * range);
  for (Edge* edge : rewired) {
    if (degrees[edge->from] == units - 1) continue;
    std::uint32_t other = edge->from;
    while (other == edge->from || linked.contains(pair_of(edge->from, other))) other = unit_below(units, random);
    linked.erase(pair_of(edge->from, edge->to));
    linked.insert(pair_of(edge->from, other));
    --degrees[edge->to];
    ++degrees[edge->to = other];
  }
  return graph;
}

/// An end of a random edge is a unit drawn in proportion to its degree.
Graph grown_graph(std::size_t units, std::size_t links, Random& random) {
  Graph graph = ring_graph(links + 1, links * (links + 1) / 2);
  std::vector<std::size_t> chosen_by(units);
  for (auto unit = static_cast<std::uint32_t>(links + 1); unit < units; ++unit) {
    for (const std::size_t older = graph.size(); graph.size() < older + links;) {
      const std::uint64_t end = random.below(2 * older);
      const std::uint32_t other = end % 2 == 0 ? graph[end / 2].from : graph[end / 2].to;
      if (std::exchange(chosen_by[other], unit) != unit) graph.push_back({unit, other});
    }
  }
  return graph;
}

/// It skips from one edge to the next, so its cost is that of the edges.
Graph independent_pairs(std::size_t units, double chance, Random& random) {
  const std::uint64_t pairs = units * (units - 1) / 2;
  Graph graph;
  for (std::uint64_t pair = 0; chance > 0; ++pair) {
    const double skipped = chance < 1 ? std::floor(std::log(random.uniform()) / std::log1p(-chance)) : 0;
    if (skipped >= static_cast<double>(pairs - pair)) break;
    pair += static_cast<std::uint64_t>(skipped);
    graph.push_back(numbered_pair(pair, units));
  }
  return graph;
}

/// Floyd's method draws distinct sources with one draw each.
Graph fixed_in_degree(std::size_t units, std::size_t degree, Random& random) {
  Graph graph;
  std::vector<std::size_t> chosen_by(units, units);
  for (std::uint32_t target = 0; target < units; ++target) {
    for (std::size_t last = units - 1 - degree; last < units - 1; ++last) {
      std::uint32_t source = unit_below(last + 1, random);
      if (chosen_by[source] == target) source = static_cast<std::uint32_t>(last);
      chosen_by[source] = target;
      graph.push_back({source + (source >= target ? 1 : 0), target});
    }
  }
  return graph;
}

/// `key` is blamed for too many edges.
Network random_network(const Options& options, const char* key, double edges, double largest_degree, double stiffness) {
  Network network = Network::of(options.count("N"), options);
  network.edges = edges;
  network.refuse_many_edges(options.path_of(key));
  network.largest_degree = std::min(options("N") - 1, largest_degree);
  network.stiffness = std::min(options("N"), stiffness);
  network.set_random(options);
  return network;
}

Network watts_strogatz(const Options& options) {
  const std::size_t units = options.count("N");
  const std::size_t range = options.count("range");
  if (units <= 2 * range) options.refuse("range", fmt::format("must be below half of N, which is {}", units));
  const double excess = std::sqrt(3 * options("range") * options("p") * std::log(options("N")));
  Network network = random_network(options, "range", options("N") * options("range"), 2 * options("range") + excess,
                                   Lattice{units, 1, range}.stiffness() + excess);
  network.draw = [=, chance = options("p")](Random& random) { return rewired_ring(units, range, chance, random); };
  return network;
}

Network scale_free(const Options& options) {
  const double m = options("m");
  if (m >= options("N")) options.refuse("m", fmt::format("must be below N, which is {}", options("N")));
  const double hub = (m + 1.2) * std::sqrt(options("N"));
  Network network = random_network(options, "m", m * (options("N") - (m + 1) / 2), hub, hub + 1);
  network.draw = [units = network.units, links = options.count("m")](Random& random) {
    return grown_graph(units, links, random);
  };
  return network;
}

Network erdos_renyi(const Options& options) {
  if (options.has("p") == options.has("in_degree")) options.refuse("", "needs either p or in_degree");
  const std::size_t units = options.count("N");
  if (options.has("p")) {
    const double mean = options("p") * (options("N") - 1);
    const double hub = mean + std::sqrt(2 * mean * (1 - options("p")) * std::log(options("N")));
    Network network = random_network(options, "p", mean * options("N") / 2, hub + 1, hub + 3);
    network.draw = [=, chance = options("p")](Random& random) { return independent_pairs(units, chance, random); };
    return network;
  }
  const double degree = options("in_degree");
  if (degree >= options("N")) options.refuse("in_degree", fmt::format("must be below N, which is {}", units));
  Network network = random_network(options, "in_degree", degree * options("N"), degree, degree + std::sqrt(degree));
  network.is_directed = network.is_regular = true;
  network.draw = [=](Random& random) { return fixed_in_degree(units, static_cast<std::size_t>(degree), random); };
  return network;
}

NetworkType random_type_of(Type type, Network (*make)(const Options&)) {
  type.options.insert(type.options.begin(), size_option());
  type.options.push_back(graphs_option());
  type.options = coupling_options("none", std::move(type.options));
  return {std::move(type), make};
}

}  // namespace

NetworkType watts_strogatz_type() {
  return random_type_of(
      {"watts-strogatz",
       "A ring with some links rewired",
       "With the chance p, a link keeps one end and takes for the other a random unit that is not linked to it",
       {range_option(2), Option::number("p", undefined, "the chance that a link is rewired", {0, 1}).required()}},
      watts_strogatz);
}

NetworkType scale_free_type() {
  return random_type_of(
      {"scale-free",
       "The growing graph of Barabasi and Albert",
       "The first m + 1 units are all linked. Each further one links to m earlier ones, in proportion to their degrees",
       {Option::integer("m", undefined, "links of each new unit", {1}).required()}},
      scale_free);
}

NetworkType random_type() {
  return random_type_of(
      {"random",
       "Each pair linked with probability p, or a directed graph with a fixed in-degree",
       "",
       {Option::number("p", undefined, "the chance that a pair is linked", {0, 1}),
        Option::integer("in_degree", undefined, "in place of p: how many others each unit feels", {0})}},
      erdos_renyi);
}

}  // namespace stochres

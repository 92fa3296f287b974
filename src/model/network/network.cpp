#include "model/network/network.hpp"

#include "core/limits.hpp"

namespace stochres {
namespace {

NetworkType global_type() {
  return {{"global", "Every unit is linked to every other", "K_i = (w / Z) sum over all j of (x_j - x_i)",
           coupling_options("N", {size_option()})},
          [](const Options& options) {
            Network network = Network::of(options.count("N"), options);
            network.stiffness = network.units > 1 ? options("N") : 0;
            return network;
          }};
}

}  // namespace

Network Network::of(std::size_t units, const Options& options) {
  const std::string& normalize = options.word("normalize");
  const auto size = static_cast<double>(units);
  const double divisor = normalize == "none" ? 1 : size - (normalize == "N" ? 0 : 1);
  return {.units = units, .strength = units > 1 ? options("w") / divisor : 0};
}

Graph Network::graph(std::uint64_t seed, std::size_t trial) const {
  Random random(Purpose::graph, seed, graph_number(trial));
  return draw(random);
}

std::vector<std::uint32_t> Network::degrees(std::uint64_t seed, std::size_t trial) const {
  std::vector<std::uint32_t> counts(units, is_global() ? static_cast<std::uint32_t>(units - 1) : 0);
  for (const Edge& edge : is_global() ? Graph{} : graph(seed, trial)) {
    ++counts[edge.from];
    ++counts[edge.to];
  }
  return counts;
}

NetworkSignature signature_of(const Network& network) {
  const auto& [units, strength, edges, stiffness, is_random, is_weighted, graphs, draw, warnings] = network;
  return {units, network.is_global(), is_weighted};
}

Option size_option() { return Option::integer("N", 1, "number of units", {1, limits::units}); }

std::vector<Option> coupling_options(const std::string& normalize, std::vector<Option> before) {
  before.push_back(Option::number("w", 0, "coupling strength"));
  before.push_back(Option::choice("normalize", {"N", "N-1", "none"}, "Z, by which w is divided").by_default(normalize));
  return before;
}

const Catalogue& network_types() {
  static const std::vector<NetworkType> types{global_type(), ring_type(), small_world_type(), edge_list_type()};
  static const Catalogue catalogue = catalogue_of(types);
  return catalogue;
}

}  // namespace stochres

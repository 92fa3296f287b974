// K_i = (w / Z) sum over the neighbours j of (x_j - x_i), on the first variable.
#pragma once

#include <cstdint>
#include <functional>

#include "core/archive.hpp"
#include "core/graph.hpp"
#include "core/random.hpp"
#include "core/statistics.hpp"
#include "model/maker.hpp"

namespace stochres {

struct Network {
  std::size_t units = 1;
  double strength = 0;   ///< w / Z
  double edges = 0;      ///< of a graph
  double stiffness = 0;  ///< the largest eigenvalue of the Laplacian, or an estimate of it
  bool is_random = false;
  bool is_weighted = false;
  std::size_t graphs = 0;              ///< random graphs that the trials share; 0 gives each trial its own
  std::function<Graph(Random&)> draw;  ///< empty where all units are linked, which needs their mean alone
  Warnings warnings;

  /// Reads w and normalize.
  static Network of(std::size_t units, const Options& options);

  [[nodiscard]] bool is_global() const { return !draw; }
  [[nodiscard]] Groups groups() const { return Groups(is_random ? graphs : 0); }
  [[nodiscard]] std::size_t graph_number(std::size_t trial) const { return graphs == 0 ? trial : trial % graphs; }
  [[nodiscard]] Graph graph(std::uint64_t seed, std::size_t trial) const;
  /// For each unit, the number of its incoming links.
  [[nodiscard]] std::vector<std::uint32_t> degrees(std::uint64_t seed, std::size_t trial) const;
};

/// What the networks of a batch agree in.
struct NetworkSignature {
  std::size_t units;
  bool is_global;
  bool is_weighted;

  void archive(Archive& io) { io(units, is_global, is_weighted); }
};
NetworkSignature signature_of(const Network& network);

using NetworkType = Maker<Network>;

Option size_option();
/// w, and normalize with this default.
std::vector<Option> coupling_options(const std::string& normalize, std::vector<Option> before);

const Catalogue& network_types();

NetworkType ring_type();
NetworkType small_world_type();

NetworkType edge_list_type();

}  // namespace stochres

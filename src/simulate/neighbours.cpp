#include "simulate/neighbours.hpp"

#include <algorithm>

namespace stochres {
namespace {

/// Changing the range changes the bits of results.
bool suits_quartets(std::size_t units) { return units >= 16 && units <= 128; }

/// Calls visit(trial, unit, neighbour, weight) for both ends of every edge.
template <class Visit>
void for_each_link(const std::vector<Graph>& graphs, Visit visit) {
  for (std::size_t slot = 0; slot < graphs.size(); ++slot) {
    for (const Edge& edge : graphs[slot]) {
      visit(slot, edge.from, edge.to, edge.weight);
      visit(slot, edge.to, edge.from, edge.weight);
    }
  }
}

Edge link_of(std::size_t cell, std::size_t term, double weight = 1) {
  return {static_cast<std::uint32_t>(cell), static_cast<std::uint32_t>(term), weight};
}

}  // namespace

template <class Real>
Neighbours<Real>::Neighbours(std::span<const Trial> trials, const BatchSignature& signature, const Method& method,
                             const Layout& layout)
    : kernels_(by_precision<Real>(method.kernels->subset_sums_in_double, method.kernels->subset_sums_in_single)) {
  std::vector<Graph> graphs;
  graphs.reserve(trials.size());
  for (const Trial& trial : trials)
    graphs.push_back(system_of(trial).network.graph(system_of(trial).seed, trial.number));
  std::vector<double> own(layout.cells, 1);
  for_each_link(graphs,
                [&](auto slot, auto unit, auto /*to*/, double weight) { own[layout.cell(slot, unit)] -= weight; });
  if (suits_quartets(layout.units) && !signature.network.is_weighted) {
    link_quartets(graphs, layout, own);
    return;
  }
  std::vector<Edge> links;
  for_each_link(graphs, [&](auto slot, auto unit, auto to, double weight) {
    links.push_back(link_of(layout.cell(slot, unit), layout.cell(slot, to), weight));
  });
  graphs = {};
  sparse_ = {links, own};
}

template <class Real>
void Neighbours<Real>::link_quartets(const std::vector<Graph>& graphs, const Layout& layout,
                                     std::span<const double> own) {
  constexpr std::size_t panel = SubsetSumArgs<Real>::panel;
  constexpr std::size_t lane = sizeof(Real);
  const std::size_t quartets = divide_up(layout.units, quartet);
  const std::size_t panels = divide_up(layout.units, panel);
  const std::size_t blocks = divide_up(quartets, lane);
  subsets_.resize(layout.slots * panels * blocks * panel * lane + lane);
  const auto subset = [&](std::size_t slot, std::size_t unit, std::size_t group) -> std::uint8_t& {
    return subsets_[(((slot * panels + unit / panel) * blocks + group / lane) * panel + unit % panel) * lane +
                    group % lane];
  };
  for_each_link(graphs, [&](auto slot, auto unit, auto to, double /*weight*/) {
    subset(slot, unit, to / quartet) |= 1U << to % quartet;
  });

  const bool is_contiguous = layout.width >= quartet;
  std::vector<Edge> links;
  for (std::size_t slot = 0; slot < layout.slots; ++slot) {
    for (std::size_t unit = 0; unit < quartets * quartet; ++unit) {
      const std::size_t cell = layout.cell(slot, is_contiguous ? unit : std::min(unit, layout.units - 1));
      cells_.push_back(static_cast<std::uint32_t>(cell));
      own_.push_back(static_cast<Real>(own[cell]));
      for (std::size_t group = 0; group < quartets; ++group) {
        const std::size_t linked = subset(slot, unit, group);
        if (linked != 0) links.push_back(link_of(cell, (slot * quartets + group) * quartet_subsets + linked));
      }
    }
  }
  // With plain loads, each cell costs three look-ups more than its links.
  if (kernels_.sum != nullptr && layout.slots * panels * quartets * kernels_.cost < links.size() + 3 * layout.cells) {
    args_ = {layout.slots, layout.units, quartets, is_contiguous, cells_.data(), own_.data(), subsets_.data()};
  } else {
    table_.resize(cells_.size() / quartet * quartet_subsets);
    sparse_ = {links, own};
  }
}

template class Neighbours<double>;
template class Neighbours<float>;

}  // namespace stochres

#include "simulate/neighbours.hpp"

#include <algorithm>

namespace stochres {

template <class Real>
Neighbours<Real>::Neighbours(std::span<const Member> members, const Layout& layout)
    : degrees_(layout.cells / layout.lanes) {
  std::vector<Graph> graphs;
  for (const Member& member : members)
    graphs.push_back(member.system->network.graph(member.system->seed, member.trial));
  const auto for_each_link = [&](auto visit) {
    for (std::size_t job = 0; job < graphs.size(); ++job) {
      for (const Edge& edge : graphs[job]) {
        visit(layout.cell(job, edge.from), layout.cell(job, edge.to), edge.weight);
        visit(layout.cell(job, edge.to), layout.cell(job, edge.from), edge.weight);
      }
    }
  };

  std::vector<std::size_t> next(layout.cells);
  bool is_weighted = false;
  for_each_link([&](std::size_t cell, std::size_t /*neighbour*/, double weight) {
    std::uint32_t& degree = degrees_[cell / layout.lanes];
    degree = std::max(degree, static_cast<std::uint32_t>(++next[cell]));
    is_weighted = is_weighted || weight != 1;
  });

  for (std::size_t top = 0; top < layout.cells; top += layout.lanes) {
    for (std::size_t lane = 0; lane < layout.lanes; ++lane) next[top + lane] = cells_.size() + lane;
    for (std::size_t i = 0; i < degrees_[top / layout.lanes] * layout.lanes; ++i) {
      cells_.push_back(static_cast<std::int32_t>(top + i % layout.lanes));
    }
  }
  if (is_weighted) weights_.resize(cells_.size());

  for_each_link([&](std::size_t cell, std::size_t neighbour, double weight) {
    cells_[next[cell]] = static_cast<std::int32_t>(neighbour);
    if (is_weighted) weights_[next[cell]] = static_cast<Real>(weight);
    next[cell] += layout.lanes;
  });
}

template class Neighbours<double>;
template class Neighbours<float>;

}  // namespace stochres

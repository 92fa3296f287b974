#include "simulate/neighbours.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>

namespace stochres {
namespace {

/// The links of each cell, in the order of the edges.
struct Adjacency {
  Adjacency(std::span<const Member> members, const Layout& layout) : first(layout.cells + 1) {
    std::vector<Graph> graphs;
    for (const Member& member : members)
      graphs.push_back(member.system->network.graph(member.system->seed, member.trial));
    const auto for_each_link = [&](auto visit) {
      for (std::size_t job = 0; job < graphs.size(); ++job) {
        for (const Edge& edge : graphs[job]) {
          const auto from = static_cast<std::uint32_t>(layout.cell(job, edge.from));
          const auto to = static_cast<std::uint32_t>(layout.cell(job, edge.to));
          visit(Edge{from, to, edge.weight});
          visit(Edge{to, from, edge.weight});
        }
      }
    };
    for_each_link([&](const Edge& link) { ++first[link.from + 1]; });
    std::partial_sum(first.begin(), first.end(), first.begin());
    links.resize(first.back());
    std::vector<std::size_t> next = first;
    for_each_link([&](const Edge& link) { links[next[link.from]++] = link; });
  }

  [[nodiscard]] std::span<const Edge> of(std::size_t cell) const {
    return std::span(links).subspan(first[cell], first[cell + 1] - first[cell]);
  }

  std::vector<std::size_t> first;
  std::vector<Edge> links;
};

}  // namespace

template <class Real>
Neighbours<Real>::Neighbours(std::span<const Member> members, const Layout& layout) {
  const Adjacency adjacency(members, layout);
  is_weighted_ = std::ranges::any_of(adjacency.links, [](const Edge& link) { return link.weight != 1; });
  std::map<std::size_t, std::vector<std::uint32_t>> by_degree;
  for (std::uint32_t cell = 0; cell < layout.cells; ++cell) by_degree[adjacency.of(cell).size()].push_back(cell);

  for (auto& [degree, cells] : by_degree) {
    cells.resize(round_up(cells.size(), team), cells.back());
    teams_.push_back({degree, cells.size() / team});
    for (std::size_t first = 0; first < cells.size(); first += team) {
      const auto own = std::span(cells).subspan(first, team);
      for (const std::uint32_t cell : own) {
        double weight = 1;
        for (const Edge& link : adjacency.of(cell)) weight -= link.weight;
        cells_.push_back(cell);
        weights_.push_back(static_cast<Real>(weight));
      }
      for (std::size_t i = 0; i < degree * team; ++i) {
        const Edge& link = adjacency.of(own[i % team])[i / team];
        cells_.push_back(link.to);
        if (is_weighted_) weights_.push_back(static_cast<Real>(link.weight));
      }
    }
  }
}

template <class Real>
void Neighbours<Real>::gather(const Real* x, Real* neighbourhood) const {
  constexpr std::make_index_sequence<team> places;
  is_weighted_ ? gather_teams<true>(x, neighbourhood, places) : gather_teams<false>(x, neighbourhood, places);
}

template <class Real>
template <bool weighted, std::size_t... i>
void Neighbours<Real>::gather_teams(const Real* x, Real* neighbourhood, std::index_sequence<i...> /*places*/) const {
  const std::uint32_t* cell = cells_.data();
  const Real* weight = weights_.data();
  for (const auto [degree, count] : teams_) {
    for (std::size_t left = count; left > 0; --left) {
      const std::uint32_t* own = cell;
      std::array<Real, team> sums{(weight[i] * x[own[i]])...};
      weight += team;
      for (cell += team; cell != own + (degree + 1) * team; cell += team) {
        ((sums[i] += weighted ? weight[i] * x[cell[i]] : x[cell[i]]), ...);
        weight += weighted ? team : 0;
      }
      ((neighbourhood[own[i]] = sums[i]), ...);
    }
  }
}

template class Neighbours<double>;
template class Neighbours<float>;

}  // namespace stochres

#include "simulate/sparse_sums.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>

#include "simulate/layout.hpp"

namespace stochres {
namespace {

/// The links of each cell, in the order of the list.
struct Adjacency {
  Adjacency(std::span<const Edge> list, std::size_t cells) : first(cells + 1), links(list.size()) {
    for (const Edge& link : list) ++first[link.from + 1];
    std::partial_sum(first.begin(), first.end(), first.begin());
    std::vector<std::size_t> next = first;
    for (const Edge& link : list) links[next[link.from]++] = link;
  }

  [[nodiscard]] std::span<const Edge> of(std::size_t cell) const {
    return std::span(links).subspan(first[cell], first[cell + 1] - first[cell]);
  }

  std::vector<std::size_t> first;
  std::vector<Edge> links;
};

}  // namespace

template <class Real>
SparseSums<Real>::SparseSums(std::span<const Edge> links, std::span<const double> own)
    : is_weighted_(has_weights(links)) {
  const Adjacency adjacency(links, own.size());
  std::map<std::size_t, std::vector<std::uint32_t>> by_degree;
  for (std::uint32_t cell = 0; cell < own.size(); ++cell) by_degree[adjacency.of(cell).size()].push_back(cell);

  for (auto& [degree, cells] : by_degree) {
    cells.resize(round_up(cells.size(), group), cells.back());
    groups_.push_back({degree, cells.size() / group});
    for (std::size_t first = 0; first < cells.size(); first += group) {
      const auto members = std::span(cells).subspan(first, group);
      for (std::size_t i = 0; i < degree * group; ++i) {
        const Edge& link = adjacency.of(members[i % group])[i / group];
        indices_.push_back(link.to);
        if (is_weighted_) weights_.push_back(static_cast<Real>(link.weight));
      }
      for (const std::uint32_t cell : members) {
        indices_.push_back(cell);
        weights_.push_back(static_cast<Real>(own[cell]));
      }
    }
  }
}

template <class Real>
void SparseSums<Real>::apply(const Real* x, const Real* terms, Real* sums) const {
  constexpr std::make_index_sequence<group> places;
  is_weighted_ ? sum_groups<true>(x, terms, sums, places) : sum_groups<false>(x, terms, sums, places);
}

template <class Real>
template <bool weighted, std::size_t... i>
void SparseSums<Real>::sum_groups(const Real* x, const Real* terms, Real* sums,
                                  std::index_sequence<i...> /*places*/) const {
  const std::uint32_t* index = indices_.data();
  const Real* weight = weights_.data();
  for (const auto [degree, count] : groups_) {
    for (std::size_t left = count; left > 0; --left, index += group, weight += group) {
      std::array<Real, group> sum{};
      for (const std::uint32_t* last = index + degree * group; index != last; index += group) {
        ((sum[i] += weighted ? weight[i] * terms[index[i]] : terms[index[i]]), ...);
        weight += weighted ? group : 0;
      }
      ((sums[index[i]] = sum[i] + weight[i] * x[index[i]]), ...);
    }
  }
}

template class SparseSums<double>;
template class SparseSums<float>;

}  // namespace stochres

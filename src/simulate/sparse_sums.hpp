// For each cell, a multiple of itself plus a list of weighted terms.
//
// Plain loads do this faster than the gather instructions, which are microcoded on AMD's CPUs and on many of Intel's.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/graph.hpp"

namespace stochres {

template <class Real>
class SparseSums {
 public:
  SparseSums() = default;
  /// A link adds weight terms[to] to the cell `from`, in the order of the list. `own` has the multiple of each cell.
  SparseSums(std::span<const Edge> links, std::span<const double> own);

  void apply(const Real* x, const Real* terms, Real* sums) const;

 private:
  /// Cells of equal degree, whose sums run side by side.
  static constexpr std::size_t group = 8;

  struct DegreeGroups {
    std::size_t degree;
    std::size_t count;
  };

  template <bool weighted, std::size_t... i>
  void sum_groups(const Real* x, const Real* terms, Real* sums, std::index_sequence<i...> places) const;

  std::vector<DegreeGroups> groups_;
  std::vector<std::uint32_t> indices_;  ///< for each group: its first terms, its second, ..., and its cells
  std::vector<Real> weights_;           ///< likewise, but of the group's own cells alone if all others are 1
  bool is_weighted_ = false;
};

}  // namespace stochres

// The graphs of a batch, and the sums over each unit's neighbours.
//
// Plain loads do this faster than the gather instructions, which are microcoded on AMD's CPUs and on many of Intel's.
#pragma once

#include <cstdint>
#include <vector>

#include "simulate/layout.hpp"
#include "simulate/member.hpp"

namespace stochres {

template <class Real>
class Neighbours {
 public:
  Neighbours(std::span<const Member> members, const Layout& layout);

  /// Sets each unit's neighbourhood to x_i + sum of weight (x_j - x_i), as (1 - sum of weights) x_i + sum of weight
  /// x_j. That form rounds worse, but a stable step scales its error below the rounding of x_i itself.
  void gather(const Real* x, Real* neighbourhood) const;

 private:
  /// Cells of equal degree, whose sums run side by side.
  static constexpr std::size_t team = 8;

  struct Teams {
    std::size_t degree;
    std::size_t count;
  };

  template <bool weighted, std::size_t... i>
  void gather_teams(const Real* x, Real* neighbourhood, std::index_sequence<i...> places) const;

  std::vector<Teams> teams_;
  std::vector<std::uint32_t> cells_;  ///< for each team: its cells, their first neighbours, their second, ...
  std::vector<Real> weights_;         ///< likewise, but of the team's own cells alone if all others are 1
  bool is_weighted_ = false;
};

}  // namespace stochres

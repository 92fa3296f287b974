// The graphs of a batch, and the sums over each unit's neighbours.
//
// A small graph without weights is summed by quartets (see SubsetSumArgs), and any other in the order of its edges.
// That choice decides the rounding, so it follows from N and the weights alone. How quartets are looked up does not.
#pragma once

#include <cstdint>
#include <vector>

#include "simulate/aligned.hpp"
#include "simulate/layout.hpp"
#include "simulate/simulation.hpp"
#include "simulate/sparse_sums.hpp"

namespace stochres {

template <class Real>
class Neighbours {
 public:
  Neighbours(std::span<const Trial> trials, const BatchSignature& signature, const Method& method,
             const Layout& layout);
  Neighbours(const Neighbours&) = delete;
  Neighbours& operator=(const Neighbours&) = delete;

  /// Sets each unit's neighbourhood to x_i + sum of weight (x_j - x_i), as sum of weight x_j + (1 - sum of weights)
  /// x_i. That form rounds worse, but a stable step scales its error below the rounding of x_i itself.
  void gather(const Real* x, Real* neighbourhood) {
    if (args_.subsets != nullptr) return kernels_.sum(args_, x, neighbourhood);
    if (!table_.empty()) kernels_.tabulate(x, cells_.data(), cells_.size() / quartet, table_.data());
    sparse_.apply(x, table_.empty() ? x : table_.data(), neighbourhood);
  }

 private:
  void link_quartets(const std::vector<Graph>& graphs, const Layout& layout, std::span<const double> own);

  SubsetSumKernels<Real> kernels_;
  SparseSums<Real> sparse_;
  Aligned<Real> table_;  ///< [trial][quartet][subset], where quartets are looked up one by one
  // SubsetSumArgs says what these hold.
  std::vector<std::uint32_t> cells_;
  std::vector<Real> own_;
  Aligned<std::uint8_t> subsets_;
  SubsetSumArgs<Real> args_{};
};

}  // namespace stochres

// Gaussian elimination of the first unknowns from a block of equations. The rows that are left hold the others alone.
#pragma once

#include "continuation/solvers/solvers.hpp"

namespace stochres {

class Elimination {
 public:
  /// All entries become 0.
  void reset(std::size_t rows, std::size_t columns);
  double* row(std::size_t i) { return &entries_[i * columns_]; }
  [[nodiscard]] const double* row(std::size_t i) const { return &entries_[i * columns_]; }

  /// With partial pivoting among the first `candidates` rows. A singular block gives numbers that are not finite.
  void eliminate(std::size_t count, std::size_t candidates);
  /// Does to a right-hand side what was done to the rows.
  void forward(double* right) const;
  /// From that and the other unknowns, gives the eliminated ones from `first` on.
  void back(const double* right, double* unknowns, std::size_t first = 0) const;

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  Vector entries_;
  std::vector<std::size_t> pivots_;
};

}  // namespace stochres

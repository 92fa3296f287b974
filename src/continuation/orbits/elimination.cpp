#include "continuation/orbits/elimination.hpp"

namespace stochres {

void Elimination::reset(std::size_t rows, std::size_t columns) {
  rows_ = rows;
  columns_ = columns;
  entries_.assign(rows * columns, 0);
}

// The multipliers stay in the rows where they arose, so forward() swaps as it goes.
void Elimination::eliminate(std::size_t count, std::size_t candidates) {
  pivots_.resize(count);
  const std::size_t columns = columns_;
  for (std::size_t k = 0; k < count; ++k) {
    std::size_t pivot = k;
    for (std::size_t i = k + 1; i < candidates; ++i) pivot = std::abs(row(i)[k]) > std::abs(row(pivot)[k]) ? i : pivot;
    pivots_[k] = pivot;
    if (pivot != k) std::swap_ranges(row(k) + k, row(k) + columns, row(pivot) + k);
    const double* __restrict own = row(k);
    const double inverse = 1 / own[k];
    for (std::size_t i = k + 1; i < rows_; ++i) {
      double* __restrict other = row(i);
      if (other[k] == 0) continue;
      const double factor = other[k] *= inverse;
      for (std::size_t j = k + 1; j < columns; ++j) other[j] -= factor * own[j];
    }
  }
}

void Elimination::forward(double* right) const {
  for (std::size_t k = 0; k < pivots_.size(); ++k) {
    std::swap(right[k], right[pivots_[k]]);
    const double own = right[k];
    for (std::size_t i = k + 1; i < rows_; ++i) right[i] -= row(i)[k] * own;
  }
}

void Elimination::back(const double* right, double* unknowns, std::size_t first) const {
  for (std::size_t k = pivots_.size(); k-- > first;) {
    const double* own = row(k);
    double sum = right[k];
    for (std::size_t j = columns_ - 1; j > k; --j) sum -= own[j] * unknowns[j];
    unknowns[k] = sum / own[k];
  }
}

}  // namespace stochres

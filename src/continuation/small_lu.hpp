// Gaussian elimination with partial pivoting, as a preconditioner for PETSc. At ten unknowns, LAPACK's blocked routines
// spend several times longer on their calls than on the arithmetic.
#pragma once

#include <petscpc.h>

#include "continuation/solvers.hpp"

namespace stochres {

class SmallLu {
 public:
  explicit SmallLu(std::size_t size) : n_(size), factors_(size * size), pivots_(size) {}

  /// This object must outlive the preconditioner's last use. A singular matrix gives numbers that are not finite.
  void serve(PC preconditioner);

 private:
  static SmallLu& of(PC preconditioner);
  void factor(const double* matrix);
  void solve(double* x) const;

  std::size_t n_;
  Vector factors_;
  std::vector<std::size_t> pivots_;
};

}  // namespace stochres

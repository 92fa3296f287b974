// Gaussian elimination with partial pivoting, as a preconditioner for PETSc. At ten unknowns, LAPACK's blocked routines
// spend several times longer on their calls than on the arithmetic.
#pragma once

#include <petscsnes.h>

#include "continuation/solvers/solvers.hpp"

namespace stochres {

class SmallLu {
 public:
  explicit SmallLu(std::size_t size) : n_(size), factors_(size * size), pivots_(size) {}

  /// Makes the solver a direct one, with PETSc's own LU if the options ask for that. This object must outlive the
  /// solver's last use. A singular matrix gives numbers that are not finite.
  void solve_for(KSP ksp);
  void solve_for(SNES snes);

  void factor(const double* matrix);
  void solve(double* x) const;

 private:
  void serve(PC preconditioner);
  static SmallLu& of(PC preconditioner);

  std::size_t n_;
  Vector factors_;
  std::vector<std::size_t> pivots_;
};

}  // namespace stochres

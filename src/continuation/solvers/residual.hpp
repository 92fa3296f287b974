// Our own test of what a solver calls a solution. PETSc may report convergence after a step that failed, and its
// options can switch its own tests off.
#pragma once

#include <complex>
#include <span>

namespace stochres {

/// Whether a change of x by `tolerance` times its length could explain each residual, given their derivatives column
/// by column. The unit of an equation therefore does not matter, down to the rounding of the steepest one.
bool is_solution(std::span<const double> x, std::span<const double> residual, std::span<const double> jacobian,
                 double tolerance);

/// Whether their sum and the sum of their squares are the traces of the matrix and of its square. That needs no
/// eigenvectors.
bool are_eigenvalues(std::span<const std::complex<double>> values, std::span<const double> matrix);

}  // namespace stochres

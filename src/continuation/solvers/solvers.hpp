// What PETSc and SLEPc do for us, on small dense problems within one rank. They start at the first call, and keep
// their objects for the next problem of the same size. No call depends on the ones before it, and every answer is
// put to the tests of residual.hpp.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace stochres {

using Vector = std::vector<double>;

inline bool are_finite(std::span<const double> values) {
  return std::ranges::all_of(values, [](double x) { return std::isfinite(x); });
}

/// As many functions as unknowns. Those of a root problem get the time 0.
class VectorField {
 public:
  virtual ~VectorField() = default;
  virtual void values(double time, std::span<const double> x, std::span<double> results) = 0;
  /// Column by column.
  virtual void jacobian(double time, std::span<const double> x, std::span<double> matrix) = 0;
};

/// Newton's method with SNES, until a step is below 1e-7 of the length of x. A value that is not finite ends it.
[[nodiscard]] bool find_root(VectorField& field, Vector& x);

/// Too many unknowns for a dense Jacobian.
class StructuredSystem {
 public:
  virtual ~StructuredSystem() = default;
  virtual void values(std::span<const double> x, std::span<double> results) = 0;
  /// Prepares solve() with the Jacobian at x, or near it.
  virtual void factor(std::span<const double> x) = 0;
  virtual void solve(std::span<const double> right, std::span<double> step) = 0;
};

/// Likewise, to 1e-6, with the options of the prefix -orbit_.
[[nodiscard]] bool find_root(StructuredSystem& system, Vector& x);

/// With KSP. Nothing if the matrix is singular.
std::optional<Vector> solve_linear(const Vector& matrix, const Vector& right);

/// With EPS. Nothing if it fails.
std::optional<std::vector<std::complex<double>>> eigenvalues_of(const Vector& matrix, std::size_t size);

/// With TS, by default in steps of the classical Runge-Kutta method.
[[nodiscard]] bool integrate(VectorField& field, Vector& x, double from, double to, double dt);

/// With TS, in adaptive steps of a Rosenbrock method and with the options of the prefix -trajectory_. It starts at the
/// time 0 with the step dt, and ends when `longest_step` gives 0 or a step fails. The errors of a step are below the
/// tolerance.
void follow_in_time(VectorField& field, Vector x, double dt, double tolerance,
                    const std::function<double(double time, std::span<const double> x)>& longest_step);

/// Whether PETSC_OPTIONS asks for another method or for adaptive steps. It does not start PETSc.
bool steps_are_chosen_by_options();

/// The options that PETSc has from any source and that may change a number, as "-name value". It starts PETSc.
std::vector<std::string> solver_options();

/// Throws InputError if some solver would refuse the options.
void check_solver_options();

/// Ends PETSc, if it was started, on leaving its scope. That must come before the end of MPI.
struct SolverScope {
  SolverScope() = default;
  SolverScope(const SolverScope&) = delete;
  SolverScope& operator=(const SolverScope&) = delete;
  ~SolverScope();
};

}  // namespace stochres

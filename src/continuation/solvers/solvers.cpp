#include "continuation/solvers/solvers.hpp"

#include <petscts.h>

#include <array>
#include <cstdlib>
#include <numeric>
#include <string_view>

#include "continuation/solvers/petsc.hpp"
#include "continuation/solvers/residual.hpp"
#include "continuation/solvers/small_lu.hpp"

namespace stochres {
namespace {

constexpr double newton_tolerance = 1e-7;
constexpr PetscInt newton_iterations = 20;
/// For is_solution(). It leaves room for the change of the Jacobian within the last step.
constexpr double residual_tolerance = 10 * newton_tolerance;

/// A call of SNES or KSP costs more than the arithmetic of ten unknowns. Unless there are options for them, linear
/// systems and so many iterations of Newton's method go without. Nearly every step along a curve ends within those.
constexpr int direct_iterations = 4;

bool has_solver_options() {
  return has_petsc_option("-snes_") || has_petsc_option("-ksp_") || has_petsc_option("-pc_");
}

double square_of(const Vector& x) { return std::inner_product(x.begin(), x.end(), x.begin(), 0.0); }

FieldCalls& calls_of(void* context) { return *static_cast<FieldCalls*>(context); }

struct RootSolver {
  explicit RootSolver(std::size_t size)
      : calls{size}, residual(size), slopes(size * size), x(size), matrix(size), lu(size) {
    const auto values = [](SNES, Vec at, Vec results, void* context) {
      return calls_of(context).values(0, at, results);
    };
    const auto jacobian = [](SNES, Vec at, Mat applied, Mat stored, void* context) {
      return calls_of(context).jacobian(0, at, applied, stored);
    };
    create_newton(snes.out(), newton_tolerance, newton_iterations);
    check_petsc(SNESSetFunction(snes, nullptr, values, &calls));
    check_petsc(SNESSetJacobian(snes, matrix, matrix, jacobian, &calls));
    lu.solve_for(snes);
    check_petsc_options(SNESSetFromOptions(snes));
  }

  /// Nothing if it needs more iterations.
  std::optional<bool> iterate_directly(VectorField& field, Vector& guess) {
    field.values(0, guess, residual);
    for (int iteration = 0; iteration < direct_iterations; ++iteration) {
      if (!are_finite(residual)) return false;
      field.jacobian(0, guess, slopes);
      if (std::ranges::all_of(residual, [](double each) { return each == 0; })) return true;
      lu.factor(slopes.data());
      lu.solve(residual.data());
      std::ranges::transform(guess, residual, guess.begin(), std::minus{});
      const bool is_short = square_of(residual) < newton_tolerance * newton_tolerance * square_of(guess);
      field.values(0, guess, residual);
      if (is_short) return is_solution(guess, residual, slopes, residual_tolerance);
    }
    return {};
  }

  bool is_direct = !has_solver_options();
  FieldCalls calls;
  Vector residual;
  Vector slopes;
  DenseVector x;
  DenseMatrix matrix;
  SmallLu lu;
  PetscHandle<SNES, SNESDestroy> snes;
};

struct LinearSolver {
  explicit LinearSolver(std::size_t size) : right(size), x(size), matrix(size), lu(size) {
    check_petsc(KSPCreate(PETSC_COMM_SELF, ksp.out()));
    check_petsc(KSPSetOperators(ksp, matrix, matrix));
    lu.solve_for(ksp);
    check_petsc_options(KSPSetFromOptions(ksp));
  }

  bool is_direct = !has_solver_options();
  DenseVector right;
  DenseVector x;
  DenseMatrix matrix;
  SmallLu lu;
  PetscHandle<KSP, KSPDestroy> ksp;
};

/// SNES may call an implicit stage solved because its last step was short, also where that step failed. The other
/// reasons are its own tests of the residual, or claim nothing.
PetscErrorCode check_stage(TS ts, double /*time*/, PetscInt /*stage*/, Vec* /*stages*/) {
  SNES snes = nullptr;
  SNESConvergedReason reason{};
  PetscCall(TSGetSNES(ts, &snes));
  PetscCall(SNESGetConvergedReason(snes, &reason));
  if (reason != SNES_CONVERGED_SNORM_RELATIVE) return 0;
  Vec x = nullptr;
  Vec residual = nullptr;
  Mat applied = nullptr;
  Mat stored = nullptr;
  double step_tolerance = 0;
  PetscInt size = 0;
  PetscCall(SNESGetSolution(snes, &x));
  PetscCall(SNESGetFunction(snes, &residual, nullptr, nullptr));
  PetscCall(SNESGetJacobian(snes, &applied, &stored, nullptr, nullptr));
  PetscCall(SNESGetTolerances(snes, nullptr, nullptr, &step_tolerance, nullptr, nullptr));
  PetscCall(VecGetSize(x, &size));
  if (stored == nullptr || applied != stored) return SNESSetConvergedReason(snes, reason);
  PetscCall(SNESComputeFunction(snes, x, residual));
  const double* state = nullptr;
  const double* rest = nullptr;
  const double* slopes = nullptr;
  PetscCall(VecGetArrayRead(x, &state));
  PetscCall(VecGetArrayRead(residual, &rest));
  PetscCall(MatDenseGetArrayRead(stored, &slopes));
  const auto n = static_cast<std::size_t>(size);
  const bool is_solved =
      is_solution({state, n}, {rest, n}, {slopes, n * n}, std::max(residual_tolerance, 10 * step_tolerance));
  PetscCall(MatDenseRestoreArrayRead(stored, &slopes));
  PetscCall(VecRestoreArrayRead(residual, &rest));
  PetscCall(VecRestoreArrayRead(x, &state));
  return SNESSetConvergedReason(snes, is_solved ? reason : SNES_DIVERGED_LINE_SEARCH);
}

struct TimeSolver {
  explicit TimeSolver(std::size_t size) : calls{size}, x(size), matrix(size), lu(size) {
    const auto values = [](TS, double time, Vec at, Vec results, void* context) {
      return calls_of(context).values(time, at, results);
    };
    const auto jacobian = [](TS, double time, Vec at, Mat applied, Mat stored, void* context) {
      return calls_of(context).jacobian(time, at, applied, stored);
    };
    check_petsc(TSCreate(PETSC_COMM_SELF, ts.out()));
    check_petsc(TSSetRHSFunction(ts, nullptr, values, &calls));
    check_petsc(TSSetRHSJacobian(ts, matrix, matrix, jacobian, &calls));
    check_petsc(TSSetType(ts, TSRK));
    check_petsc(TSRKSetType(ts, TSRK4));
    check_petsc(TSSetErrorIfStepFails(ts, PETSC_FALSE));
    check_petsc(TSSetPostStage(ts, check_stage));
    SNES of_implicit_steps = nullptr;
    check_petsc(TSGetSNES(ts, &of_implicit_steps));
    lu.solve_for(of_implicit_steps);
    check_petsc_options(TSSetFromOptions(ts));
    check_petsc(TSSetExactFinalTime(ts, TS_EXACTFINALTIME_MATCHSTEP));
  }

  FieldCalls calls;
  DenseVector x;
  DenseMatrix matrix;
  SmallLu lu;
  PetscHandle<TS, TSDestroy> ts;
};

}  // namespace

bool find_root(VectorField& field, Vector& x) {
  auto& solver = kept_solver<RootSolver>(x.size());
  if (const std::optional<bool> found = solver.is_direct ? solver.iterate_directly(field, x) : std::nullopt)
    return *found;
  solver.calls.field = &field;
  if (!run_newton(solver, x)) return false;
  field.values(0, x, solver.residual);
  field.jacobian(0, x, solver.slopes);
  return is_solution(x, solver.residual, solver.slopes, residual_tolerance);
}

std::optional<Vector> solve_linear(const Vector& matrix, const Vector& right) {
  auto& solver = kept_solver<LinearSolver>(right.size());
  Vector x = right;
  if (solver.is_direct) {
    solver.lu.factor(matrix.data());
    solver.lu.solve(x.data());
  } else {
    solver.matrix.set(matrix);
    solver.right.set(right);
    if (broke_down<LinearSolver>(KSPSolve(solver.ksp, solver.right, solver.x), right.size())) return {};
    KSPConvergedReason reason{};
    check_petsc(KSPGetConvergedReason(solver.ksp, &reason));
    if (reason < 0) return {};
    solver.x.get(x);
  }
  Vector residual = right;
  for (std::size_t column = 0, n = x.size(); column < n; ++column) {
    for (std::size_t row = 0; row < n; ++row) residual[row] -= matrix[column * n + row] * x[column];
  }
  if (!is_solution(x, residual, matrix, residual_tolerance)) return {};
  return x;
}

bool integrate(VectorField& field, Vector& x, double from, double to, double dt) {
  auto& solver = kept_solver<TimeSolver>(x.size());
  solver.calls.field = &field;
  solver.x.set(x);
  check_petsc(TSSetStepNumber(solver.ts, 0));
  check_petsc(TSSetTime(solver.ts, from));
  check_petsc(TSSetMaxTime(solver.ts, to));
  check_petsc(TSSetTimeStep(solver.ts, dt));
  const PetscErrorCode code = TSSolve(solver.ts, solver.x);
  solver.calls.rethrow();
  if (broke_down<TimeSolver>(code, x.size())) return false;
  TSConvergedReason reason{};
  check_petsc(TSGetConvergedReason(solver.ts, &reason));
  solver.x.get(x);
  return reason == TS_CONVERGED_TIME;
}

void check_solver_options() {
  kept_solver<RootSolver>(2);
  kept_solver<LinearSolver>(2);
  kept_solver<TimeSolver>(2);
  check_structured_options();
  check_trajectory_options();
  eigenvalues_of({1, 0, 0, 2}, 2);
  forget_solvers();
}

bool steps_are_chosen_by_options() {
  const char* text = std::getenv("PETSC_OPTIONS");
  const std::string_view options = text != nullptr ? text : "";
  return std::ranges::any_of(std::array{"-ts_type", "-ts_rk_type", "-ts_adapt_type"},
                             [&](const char* name) { return options.find(name) != std::string_view::npos; });
}

}  // namespace stochres

// Adaptive implicit steps, for trajectories whose stiffness and time scale are not known.
#include <petscts.h>

#include "continuation/solvers/petsc.hpp"
#include "continuation/solvers/small_lu.hpp"

namespace stochres {
namespace {

/// A TS remembers its last steps, so each trajectory gets a new one.
struct TrajectorySolver {
  TrajectorySolver(std::size_t size, double tolerance) : calls{size}, x(size), matrix(size), lu(size) {
    const auto residual = [](TS, double time, Vec at, Vec rate, Vec results, void* context) -> PetscErrorCode {
      PetscCall(static_cast<FieldCalls*>(context)->values(time, at, results));
      return VecAYPX(results, -1, rate);
    };
    const auto jacobian = [](TS, double time, Vec at, Vec, double shift, Mat applied, Mat stored,
                             void* context) -> PetscErrorCode {
      PetscCall(static_cast<FieldCalls*>(context)->jacobian(time, at, applied, stored));
      PetscCall(MatScale(stored, -1));
      return MatShift(stored, shift);
    };
    check_petsc(TSCreate(PETSC_COMM_SELF, ts.out()));
    check_petsc(TSSetOptionsPrefix(ts, "trajectory_"));
    check_petsc(TSSetType(ts, TSROSW));
    check_petsc(TSSetIFunction(ts, nullptr, residual, &calls));
    check_petsc(TSSetIJacobian(ts, matrix, matrix, jacobian, &calls));
    // Far from the origin, a stride is a twentieth of the distance.
    check_petsc(TSSetTolerances(ts, tolerance, nullptr, tolerance / 20, nullptr));
    check_petsc(TSSetErrorIfStepFails(ts, PETSC_FALSE));
    check_petsc(TSSetMaxSNESFailures(ts, 100));
    check_petsc(TSSetMaxTime(ts, 1e300));
    check_petsc(TSSetExactFinalTime(ts, TS_EXACTFINALTIME_STEPOVER));
    TSAdapt adapt = nullptr;
    check_petsc(TSGetAdapt(ts, &adapt));
    check_petsc(TSAdaptSetStepLimits(adapt, 0, PETSC_MAX_REAL));
    SNES snes = nullptr;
    check_petsc(TSGetSNES(ts, &snes));
    lu.solve_for(snes);
    check_petsc_options(TSSetFromOptions(ts));
  }

  FieldCalls calls;
  DenseVector x;
  DenseMatrix matrix;
  SmallLu lu;
  PetscHandle<TS, TSDestroy> ts;
};

}  // namespace

void follow_in_time(VectorField& field, Vector x, double dt, double tolerance,
                    const std::function<double(double, std::span<const double>)>& longest_step) {
  start_petsc();
  TrajectorySolver solver(x.size(), tolerance);
  solver.calls.field = &field;
  solver.x.set(x);
  check_petsc(TSSetSolution(solver.ts, solver.x));
  check_petsc(TSSetTimeStep(solver.ts, dt));
  for (double time = 0, longest = 0; (longest = longest_step(time, x)) > 0;) {
    check_petsc(TSGetTimeStep(solver.ts, &dt));
    check_petsc(TSSetTimeStep(solver.ts, std::min(dt, longest)));
    const PetscErrorCode code = TSStep(solver.ts);
    solver.calls.rethrow();
    if (is_breakdown(code)) return;
    const double before = time;
    check_petsc(TSGetTime(solver.ts, &time));
    if (!(time > before)) return;
    solver.x.get(x);
  }
}

void check_trajectory_options() { const TrajectorySolver solver(2, 1); }

}  // namespace stochres

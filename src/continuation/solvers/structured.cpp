// Newton's method for large systems that solve their own linear equations.
#include <petscsnes.h>

#include "continuation/solvers/petsc.hpp"

namespace stochres {
namespace {

constexpr double structured_tolerance = 1e-6;
constexpr PetscInt structured_iterations = 16;
/// Of any unknown, in the step that would follow the last.
constexpr double largest_next_step = 1e-4;

struct StructuredSolver {
  explicit StructuredSolver(std::size_t size) : calls{size}, x(size) {
    const auto n = static_cast<PetscInt>(size);
    const auto values = [](SNES, Vec at, Vec results, void* context) {
      auto& own = *static_cast<StructuredSolver*>(context);
      return own.calls.call(at, results, [&](auto state, auto out) { own.system->values(state, out); });
    };
    const auto jacobian = [](SNES, Vec at, Mat, Mat, void* context) {
      auto& own = *static_cast<StructuredSolver*>(context);
      return own.calls.call(at, nullptr, [&](auto state, auto /*out*/) { own.system->factor(state); });
    };
    const auto apply = [](PC pc, Vec right, Vec step) -> PetscErrorCode {
      StructuredSolver* own = nullptr;
      PetscCall(PCShellGetContext(pc, &own));
      return own->calls.call(right, step, [&](auto in, auto out) { own->system->solve(in, out); });
    };
    check_petsc(MatCreateShell(PETSC_COMM_SELF, n, n, n, n, nullptr, matrix.out()));
    create_newton(snes.out(), structured_tolerance, structured_iterations);
    check_petsc(SNESSetOptionsPrefix(snes, "orbit_"));
    check_petsc(SNESSetFunction(snes, nullptr, values, this));
    check_petsc(SNESSetJacobian(snes, matrix, matrix, jacobian, this));
    KSP ksp = nullptr;
    PC factors = nullptr;
    check_petsc(SNESGetKSP(snes, &ksp));
    check_petsc(KSPSetType(ksp, KSPPREONLY));
    check_petsc(KSPGetPC(ksp, &factors));
    check_petsc(PCSetType(factors, PCSHELL));
    check_petsc(PCShellSetName(factors, "condensation"));
    check_petsc(PCShellSetContext(factors, this));
    check_petsc(PCShellSetApply(factors, apply));
    check_petsc_options(SNESSetFromOptions(snes));
  }

  StructuredSystem* system = nullptr;
  FieldCalls calls;
  DenseVector x;
  PetscHandle<Mat, MatDestroy> matrix;
  PetscHandle<SNES, SNESDestroy> snes;
};

}  // namespace

bool find_root(StructuredSystem& system, Vector& x) {
  auto& solver = kept_solver<StructuredSolver>(x.size());
  solver.system = &system;
  if (!run_newton(solver, x)) return false;
  Vector residual(x.size());
  Vector step(x.size());
  system.values(x, residual);
  system.solve(residual, step);
  return std::ranges::all_of(step, [](double each) { return std::abs(each) < largest_next_step; });
}

void check_structured_options() { kept_solver<StructuredSolver>(2); }

}  // namespace stochres

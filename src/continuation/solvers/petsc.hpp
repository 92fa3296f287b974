// PETSc's life in this process, its errors and its handles.
#pragma once

#include <petscsnes.h>

#include <exception>
#include <memory>
#include <string_view>
#include <typeindex>

#include "continuation/solvers/solvers.hpp"

namespace stochres {

/// Throws NumericalError.
void check_petsc(PetscErrorCode code);
/// For the calls that read the user's options. Throws InputError.
void check_petsc_options(PetscErrorCode code);
/// Whether one of the user's options begins so, as with "-eps_".
bool has_petsc_option(std::string_view start);

template <class Object, PetscErrorCode (*destroy)(Object*)>
class PetscHandle {
 public:
  PetscHandle() = default;
  PetscHandle(const PetscHandle&) = delete;
  PetscHandle& operator=(const PetscHandle&) = delete;
  ~PetscHandle() {
    if (destroy(&object_) != 0) std::fputs("stochres: PETSc could not free an object\n", stderr);
  }

  Object* out() { return &object_; }
  operator Object() const { return object_; }  // NOLINT(google-explicit-constructor): it stands for the object

 private:
  Object object_ = nullptr;
};

struct DenseVector : PetscHandle<Vec, VecDestroy> {
  explicit DenseVector(std::size_t size);
  void set(const Vector& values) const;
  void get(Vector& values) const;
};

struct DenseMatrix : PetscHandle<Mat, MatDestroy> {
  explicit DenseMatrix(std::size_t size);
  void set(const Vector& entries) const;
};

/// Lets PETSc call a VectorField. An exception waits here, since it must not pass through C.
struct FieldCalls {
  PetscErrorCode values(double time, Vec x, Vec results);
  PetscErrorCode jacobian(double time, Vec x, Mat applied, Mat stored);
  /// Calls use(in, out) on the arrays. Without `out`, its span is empty.
  PetscErrorCode call(Vec in, Vec out, const std::function<void(std::span<const double>, std::span<double>)>& use);
  void rethrow();

  std::size_t size = 0;
  VectorField* field = nullptr;
  bool is_defined = true;  ///< whether the last values were finite
  std::exception_ptr failure = nullptr;
};

void start_petsc();

/// Where a solver is kept until PETSc ends. Starts PETSc.
std::shared_ptr<void>& solver_slot(std::type_index type, std::size_t size);

/// Without any solver, no option is reported as unused.
void forget_solvers();

template <class Solver>
Solver& kept_solver(std::size_t size) {
  std::shared_ptr<void>& slot = solver_slot(typeid(Solver), size);
  if (!slot) slot = std::make_shared<Solver>(size);
  return *static_cast<Solver*>(slot.get());
}

/// Whether the code reports a singular matrix, which ends a solve halfway. Throws for other errors.
bool is_breakdown(PetscErrorCode code);

/// The same, and then the kept solver is dropped.
template <class Solver>
bool broke_down(PetscErrorCode code, std::size_t size) {
  if (!is_breakdown(code)) return false;
  solver_slot(typeid(Solver), size).reset();
  return true;
}

/// Newton's method in full steps, until one is below `tolerance` of the length of x.
void create_newton(SNES* snes, double tolerance, PetscInt iterations);

/// Whether a kept solver, with the members `snes`, `x` and `calls`, claims a solution. It may be gone if not.
template <class Solver>
bool run_newton(Solver& solver, Vector& x) {
  solver.x.set(x);
  const PetscErrorCode code = SNESSolve(solver.snes, nullptr, solver.x);
  solver.calls.rethrow();
  if (broke_down<Solver>(code, x.size())) return false;
  SNESConvergedReason reason{};
  check_petsc(SNESGetConvergedReason(solver.snes, &reason));
  solver.x.get(x);
  return reason > 0 && solver.calls.is_defined;
}

/// The parts of check_solver_options().
void check_structured_options();
void check_trajectory_options();

}  // namespace stochres

// PETSc's life in this process, its errors and its handles.
#pragma once

#include <petscmat.h>

#include <exception>
#include <memory>
#include <string_view>
#include <typeindex>

#include "continuation/solvers.hpp"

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
  void rethrow();

  std::size_t size = 0;
  VectorField* field = nullptr;
  bool is_defined = true;  ///< whether the last values were finite
  std::exception_ptr failure;
};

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

/// Whether the code reports a singular matrix, which ends a solve halfway; then the solver is dropped. Throws for
/// other errors.
template <class Solver>
bool broke_down(PetscErrorCode code, std::size_t size) {
  const bool is_numerical = code == PETSC_ERR_MAT_LU_ZRPVT || code == PETSC_ERR_FP || code == PETSC_ERR_LIB;
  if (!is_numerical) check_petsc(code);
  if (is_numerical) solver_slot(typeid(Solver), size).reset();
  return is_numerical;
}

}  // namespace stochres

#include <slepceps.h>

#include "continuation/solvers/petsc.hpp"
#include "continuation/solvers/residual.hpp"

namespace stochres {
namespace {

using Eigenvalues = std::vector<std::complex<double>>;

class EigenSolver {
 public:
  explicit EigenSolver(std::size_t size)
      : size_(static_cast<PetscInt>(size)),
        matrix_(size),
        real_(size),
        imaginary_(size),
        is_plain_(!has_petsc_option("-eps_") && !has_petsc_option("-st_")) {
    check_petsc(EPSCreate(PETSC_COMM_SELF, eps_.out()));
    check_petsc(EPSSetOperators(eps_, matrix_, nullptr));
    check_petsc(EPSSetProblemType(eps_, EPS_NHEP));
    check_petsc(EPSSetType(eps_, EPSLAPACK));
    check_petsc(EPSSetDimensions(eps_, size_, PETSC_DEFAULT, PETSC_DEFAULT));
    check_petsc_options(EPSSetFromOptions(eps_));
    if (is_plain_) check_petsc(EPSSetUp(eps_));
  }

  PetscErrorCode solve(const Vector& matrix) { return is_plain_ ? solve_in_place(matrix) : solve_afresh(matrix); }

  [[nodiscard]] Eigenvalues values() const {
    Eigenvalues values(real_.size());
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = {real_[i], imaginary_[i]};
    return values;
  }

 private:
  /// A new operator makes EPS set itself up again, which costs three times as much as the solve. So the matrix goes
  /// straight into the dense solver that it has set up once.
  PetscErrorCode solve_in_place(const Vector& matrix) {
    DS dense = nullptr;
    PetscInt stride = 0;
    double* entries = nullptr;
    check_petsc(EPSGetDS(eps_, &dense));
    check_petsc(DSGetLeadingDimension(dense, &stride));
    check_petsc(DSGetArray(dense, DS_MAT_A, &entries));
    const std::ptrdiff_t n = size_;
    for (std::ptrdiff_t column = 0; column < n; ++column) {
      std::copy_n(matrix.begin() + column * n, n, entries + column * stride);
    }
    check_petsc(DSRestoreArray(dense, DS_MAT_A, &entries));
    check_petsc(DSSetState(dense, DS_STATE_RAW));
    return DSSolve(dense, real_.data(), imaginary_.data());
  }

  PetscErrorCode solve_afresh(const Vector& matrix) {
    matrix_.set(matrix);
    // Without this, EPSSolve would give the eigenvalues of the matrix before.
    check_petsc(EPSSetOperators(eps_, matrix_, nullptr));
    if (const PetscErrorCode code = EPSSolve(eps_); code != 0) return code;
    PetscInt count = 0;
    check_petsc(EPSGetConverged(eps_, &count));
    if (count < size_) return PETSC_ERR_LIB;
    for (PetscInt i = 0; i < size_; ++i)
      check_petsc(EPSGetEigenvalue(eps_, i, real_.data() + i, imaginary_.data() + i));
    return 0;
  }

  PetscInt size_;
  DenseMatrix matrix_;
  PetscHandle<EPS, EPSDestroy> eps_;
  Vector real_;
  Vector imaginary_;
  bool is_plain_;
};

}  // namespace

std::optional<Eigenvalues> eigenvalues_of(const Vector& matrix, std::size_t size) {
  if (!are_finite(matrix)) return {};
  auto& solver = kept_solver<EigenSolver>(size);
  if (broke_down<EigenSolver>(solver.solve(matrix), size)) return {};
  Eigenvalues values = solver.values();
  if (!are_eigenvalues(values, matrix)) return {};
  return values;
}

}  // namespace stochres

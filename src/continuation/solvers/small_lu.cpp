#include "continuation/solvers/small_lu.hpp"

#include "continuation/solvers/petsc.hpp"

namespace stochres {

SmallLu& SmallLu::of(PC preconditioner) {
  SmallLu* lu = nullptr;
  PetscCallAbort(PETSC_COMM_SELF, PCShellGetContext(preconditioner, &lu));
  return *lu;
}

void SmallLu::solve_for(KSP ksp) {
  PC factors = nullptr;
  check_petsc(KSPSetType(ksp, KSPPREONLY));
  check_petsc(KSPGetPC(ksp, &factors));
  if (has_petsc_option("-pc_") || has_petsc_option("-snes_mf")) {
    check_petsc(PCSetType(factors, PCLU));
  } else {
    serve(factors);
  }
}

void SmallLu::solve_for(SNES snes) {
  KSP ksp = nullptr;
  check_petsc(SNESGetKSP(snes, &ksp));
  solve_for(ksp);
}

void SmallLu::serve(PC preconditioner) {
  const auto set_up = [](PC pc) -> PetscErrorCode {
    Mat matrix = nullptr;
    const double* entries = nullptr;
    PetscCall(PCGetOperators(pc, nullptr, &matrix));
    PetscCall(MatDenseGetArrayRead(matrix, &entries));
    of(pc).factor(entries);
    return MatDenseRestoreArrayRead(matrix, &entries);
  };
  const auto apply = [](PC pc, Vec right, Vec x) -> PetscErrorCode {
    double* values = nullptr;
    PetscCall(VecCopy(right, x));
    PetscCall(VecGetArray(x, &values));
    of(pc).solve(values);
    return VecRestoreArray(x, &values);
  };
  check_petsc(PCSetType(preconditioner, PCSHELL));
  check_petsc(PCShellSetName(preconditioner, "dense LU"));
  check_petsc(PCShellSetContext(preconditioner, this));
  check_petsc(PCShellSetSetUp(preconditioner, set_up));
  check_petsc(PCShellSetApply(preconditioner, apply));
}

// The multipliers stay in the rows where they arose, so solve() swaps as it goes.
void SmallLu::factor(const double* matrix) {
  std::copy_n(matrix, factors_.size(), factors_.begin());
  for (std::size_t k = 0; k < n_; ++k) {
    double* column = &factors_[k * n_];
    std::size_t pivot = k;
    for (std::size_t i = k + 1; i < n_; ++i) pivot = std::abs(column[i]) > std::abs(column[pivot]) ? i : pivot;
    pivots_[k] = pivot;
    std::swap(column[k], column[pivot]);
    for (std::size_t i = k + 1; i < n_; ++i) column[i] /= column[k];
    for (std::size_t j = k + 1; j < n_; ++j) {
      double* other = &factors_[j * n_];
      std::swap(other[k], other[pivot]);
      const double entry = other[k];
      if (entry == 0) continue;
      for (std::size_t i = k + 1; i < n_; ++i) other[i] -= column[i] * entry;
    }
  }
}

void SmallLu::solve(double* x) const {
  for (std::size_t k = 0; k < n_; ++k) {
    std::swap(x[k], x[pivots_[k]]);
    for (std::size_t i = k + 1; i < n_; ++i) x[i] -= factors_[k * n_ + i] * x[k];
  }
  for (std::size_t k = n_; k-- > 0;) {
    x[k] /= factors_[k * n_ + k];
    for (std::size_t i = 0; i < k; ++i) x[i] -= factors_[k * n_ + i] * x[k];
  }
}

}  // namespace stochres

#include "continuation/solvers/petsc.hpp"

#include <fmt/format.h>
#include <slepcsys.h>

#include <array>
#include <map>
#include <string>
#include <type_traits>
#include <utility>

#include "continuation/solvers/lapack.hpp"
#include "core/error.hpp"

namespace stochres {
namespace {

#if PETSC_VERSION_LT(3, 22, 0)
constexpr double unlimited = -1;
#else
constexpr double unlimited = PETSC_UNLIMITED;
#endif

std::string petsc_message(PetscErrorCode code) {
  const char* general = nullptr;
  std::conditional_t<PETSC_VERSION_GE(3, 25, 0), const char*, char*> specific = nullptr;
  if (PetscErrorMessage(code, &general, &specific) != 0 || general == nullptr) return "error " + std::to_string(code);
  return specific != nullptr && *specific != '\0' ? specific : general;
}

/// Those that PETSc has not read so far: the values by their names, which lack the dash.
std::map<std::string, std::string> unread_options() {
  PetscInt count = 0;
  char** names = nullptr;
  char** values = nullptr;
  std::map<std::string, std::string> options;
  if (PetscOptionsLeftGet(nullptr, &count, &names, &values) != 0) return options;
  for (PetscInt i = 0; i < count; ++i) {
    const std::string name = names[i];
    const bool is_read_at_end = name.starts_with("options_") || name.starts_with("malloc_");
    if (!is_read_at_end) options[name] = values[i] != nullptr ? values[i] : "";
  }
  (void)PetscOptionsLeftRestore(nullptr, &count, &names, &values);
  return options;
}

/// PETSc passes over a mistyped option in silence.
void warn_of_unused_options() {
  for (const auto& [name, value] : unread_options()) {
    fmt::print(stderr, "stochres: warning: PETSc did not use the option -{}\n", name);
  }
}

bool only_prints(const std::string& option) {
  return std::ranges::any_of(std::array{"_monitor", "_view", "_converged_reason"},
                             [&](const char* part) { return option.find(part) != std::string::npos; });
}

/// Each solve would look up a dozen viewers among the options.
void skip_viewers() {
#if PETSC_VERSION_LT(3, 22, 0)
  check_petsc(PetscOptionsPushGetViewerOff(PETSC_TRUE));
#else
  check_petsc(PetscOptionsPushCreateViewerOff(PETSC_TRUE));
#endif
}

class PetscLibrary {
 public:
  PetscLibrary() {
    int has_mpi = 0;
    if (MPI_Initialized(&has_mpi) != MPI_SUCCESS) throw IoError("MPI_Initialized failed");
    // Ranks get here at different times, or never.
    if (has_mpi != 0) PETSC_COMM_WORLD = MPI_COMM_SELF;
    if (has_mpi != 0 && MPI_Comm_rank(MPI_COMM_WORLD, &rank_) != MPI_SUCCESS) throw IoError("MPI_Comm_rank failed");
    check_petsc(PetscOptionsSetValue(nullptr, "-no_signal_handler", nullptr));
    check_petsc_options(SlepcInitialize(nullptr, nullptr, nullptr, nullptr));
    check_petsc(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
    check_petsc(PetscOptionsClearValue(nullptr, "-no_signal_handler"));
    if (!has_petsc_option("-")) skip_viewers();
    keep_lapack_to_one_thread();
    for (const auto& [name, value] : unread_options()) {
      if (!only_prints(name)) options.push_back(fmt::format("-{}{}{}", name, value.empty() ? "" : " ", value));
    }
  }
  PetscLibrary(const PetscLibrary&) = delete;
  PetscLibrary& operator=(const PetscLibrary&) = delete;
  ~PetscLibrary() {
    const bool has_solved = std::ranges::any_of(solvers, [](const auto& each) { return each.second != nullptr; });
    if (rank_ == 0 && has_solved) warn_of_unused_options();
    solvers.clear();
    if (PetscPopErrorHandler() != 0 || SlepcFinalize() != 0) std::fputs("stochres: SlepcFinalize failed\n", stderr);
  }

  std::map<std::pair<std::type_index, std::size_t>, std::shared_ptr<void>> solvers;
  std::vector<std::string> options;

 private:
  int rank_ = 0;
};

std::optional<PetscLibrary>& petsc_library() {
  static std::optional<PetscLibrary> library;
  return library;
}

PetscLibrary& started_petsc() {
  std::optional<PetscLibrary>& library = petsc_library();
  return library ? *library : library.emplace();
}

/// Gives `use` the array of a PETSc object.
template <class Object, class Number, class Use>
void with_array(Object object, PetscErrorCode (*get)(Object, Number**), PetscErrorCode (*restore)(Object, Number**),
                Use use) {
  Number* array = nullptr;
  check_petsc(get(object, &array));
  use(array);
  check_petsc(restore(object, &array));
}

template <class Call>
PetscErrorCode call_with_state(FieldCalls& calls, Vec x, Call call) {
  try {
    with_array(x, VecGetArrayRead, VecRestoreArrayRead,
               [&](const double* state) { call(std::span(state, calls.size)); });
    return 0;
  } catch (...) {
    calls.failure = std::current_exception();
    return PETSC_ERR_USER;
  }
}

}  // namespace

void check_petsc(PetscErrorCode code) {
  if (code != 0) throw NumericalError("PETSc failed: " + petsc_message(code));
}

void check_petsc_options(PetscErrorCode code) {
  if (code != 0) throw InputError("bad option for PETSc: " + petsc_message(code));
}

bool has_petsc_option(std::string_view start) {
  char* all = nullptr;
  check_petsc(PetscOptionsGetAll(nullptr, &all));
  const std::string options = std::string(" ") + (all != nullptr ? all : "");
  check_petsc(PetscFree(all));
  return options.find(" " + std::string(start)) != std::string::npos;
}

DenseVector::DenseVector(std::size_t size) {
  check_petsc(VecCreateSeq(PETSC_COMM_SELF, static_cast<PetscInt>(size), out()));
}

void DenseVector::set(const Vector& values) const {
  with_array<Vec>(*this, VecGetArray, VecRestoreArray, [&](double* array) { std::ranges::copy(values, array); });
}

void DenseVector::get(Vector& values) const {
  with_array<Vec>(*this, VecGetArrayRead, VecRestoreArrayRead,
                  [&](const double* array) { std::copy_n(array, values.size(), values.begin()); });
}

DenseMatrix::DenseMatrix(std::size_t size) {
  const auto n = static_cast<PetscInt>(size);
  check_petsc(MatCreateSeqDense(PETSC_COMM_SELF, n, n, nullptr, out()));
  check_petsc(MatAssemblyBegin(*this, MAT_FINAL_ASSEMBLY));
  check_petsc(MatAssemblyEnd(*this, MAT_FINAL_ASSEMBLY));
}

void DenseMatrix::set(const Vector& entries) const {
  with_array<Mat>(*this, MatDenseGetArray, MatDenseRestoreArray,
                  [&](double* array) { std::ranges::copy(entries, array); });
}

PetscErrorCode FieldCalls::values(double time, Vec x, Vec results) {
  return call_with_state(*this, x, [&](std::span<const double> state) {
    with_array(results, VecGetArray, VecRestoreArray, [&](double* out) {
      field->values(time, state, {out, size});
      is_defined = are_finite({out, size});
    });
  });
}

PetscErrorCode FieldCalls::jacobian(double time, Vec x, Mat applied, Mat stored) {
  return call_with_state(*this, x, [&](std::span<const double> state) {
    with_array(stored, MatDenseGetArray, MatDenseRestoreArray, [&](double* out) {
      field->jacobian(time, state, {out, size * size});
    });
    if (applied == stored) return;
    // A matrix-free operator, which the options can ask for, learns the state in this way.
    check_petsc(MatAssemblyBegin(applied, MAT_FINAL_ASSEMBLY));
    check_petsc(MatAssemblyEnd(applied, MAT_FINAL_ASSEMBLY));
  });
}

PetscErrorCode FieldCalls::call(Vec in, Vec out,
                                const std::function<void(std::span<const double>, std::span<double>)>& use) {
  return call_with_state(*this, in, [&](std::span<const double> state) {
    if (out == nullptr) return use(state, {});
    with_array(out, VecGetArray, VecRestoreArray, [&](double* results) { use(state, {results, size}); });
  });
}

void FieldCalls::rethrow() {
  if (failure) std::rethrow_exception(std::exchange(failure, nullptr));
}

bool is_breakdown(PetscErrorCode code) {
  const bool is_numerical = code == PETSC_ERR_MAT_LU_ZRPVT || code == PETSC_ERR_FP || code == PETSC_ERR_LIB;
  if (!is_numerical) check_petsc(code);
  return is_numerical;
}

void create_newton(SNES* snes, double tolerance, PetscInt iterations) {
  check_petsc(SNESCreate(PETSC_COMM_SELF, snes));
  check_petsc(SNESSetType(*snes, SNESNEWTONLS));
  // A residual has the unit of a rate, and no size that is small for every model.
  check_petsc(SNESSetTolerances(*snes, PETSC_DEFAULT, 0, tolerance, iterations, PETSC_DEFAULT));
  check_petsc(SNESSetDivergenceTolerance(*snes, unlimited));
  // Full steps: where they fail, a shorter step along the curve is the better remedy.
  SNESLineSearch search = nullptr;
  check_petsc(SNESGetLineSearch(*snes, &search));
  check_petsc(SNESLineSearchSetType(search, SNESLINESEARCHBASIC));
}

void start_petsc() { started_petsc(); }

std::shared_ptr<void>& solver_slot(std::type_index type, std::size_t size) {
  return started_petsc().solvers[{type, size}];
}

void forget_solvers() { started_petsc().solvers.clear(); }

std::vector<std::string> solver_options() { return started_petsc().options; }

SolverScope::~SolverScope() { petsc_library().reset(); }

}  // namespace stochres

#include "continuation/solvers/lapack.hpp"

#include <dlfcn.h>

#include <filesystem>

namespace stochres {
namespace {

template <class Function>
Function* loaded_function(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_DEFAULT, name));
}

}  // namespace

void keep_lapack_to_one_thread() {
  for (const char* name :
       {"openblas_set_num_threads", "flexiblas_set_num_threads", "MKL_Set_Num_Threads", "omp_set_num_threads"}) {
    if (auto* set_threads = loaded_function<void(int)>(name)) set_threads(1);
  }
}

std::string lapack_name() {
  if (auto* describe = loaded_function<const char*()>("openblas_get_config")) return describe();
  const void* routine = dlsym(RTLD_DEFAULT, "dhseqr_");
  Dl_info library{};
  if (routine == nullptr || dladdr(routine, &library) == 0) return "a static LAPACK";
  std::error_code error;
  const std::filesystem::path file = std::filesystem::canonical(library.dli_fname, error);
  return (error ? library.dli_fname : file).filename();
}

}  // namespace stochres

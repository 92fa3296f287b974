#include "run/version.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>

#include "parallel/world.hpp"
#include "simulate/instruction_set.hpp"
#include "stochres_commit.hpp"

namespace stochres {

std::string program_version() { return STOCHRES_VERSION; }

std::string program_commit() { return STOCHRES_COMMIT; }

std::string toolchain_text() {
  // Its exp() and sin() serve outside the kernels.
  std::array<char, 64> c_library{"an unknown C library"};
#ifdef _CS_GNU_LIBC_VERSION
  confstr(_CS_GNU_LIBC_VERSION, c_library.data(), c_library.size());
#endif
  return fmt::format("{}, {}, {}, {}", STOCHRES_COMPILER, c_library.data(), mpi_version(), STOCHRES_LIBRARIES);
}

std::string version_text() {
  return fmt::format("stochres {}\ncommit: {}\nlibraries: {}, {}\ninstruction set: {}\ncompiler: {}\n",
                     program_version(), program_commit(), mpi_version(), STOCHRES_LIBRARIES, instruction_set(),
                     STOCHRES_COMPILER);
}

}  // namespace stochres

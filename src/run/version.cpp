#include "run/version.hpp"

#include <fmt/core.h>

#include "parallel/world.hpp"
#include "simulate/instruction_set.hpp"
#include "stochres_commit.hpp"

namespace stochres {

std::string program_version() { return STOCHRES_VERSION; }

std::string program_commit() { return STOCHRES_COMMIT; }

std::string version_text() {
  return fmt::format("stochres {}\ncommit: {}\nlibraries: {}, {}\ninstruction set: {}\n", program_version(),
                     program_commit(), mpi_version(), STOCHRES_LIBRARIES, instruction_set());
}

}  // namespace stochres

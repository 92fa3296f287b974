#include "run/surroundings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "continuation/solvers/lapack.hpp"
#include "continuation/solvers/solvers.hpp"
#include "core/text.hpp"
#include "run/version.hpp"

namespace stochres {
namespace {

constexpr const char* no_options = "none";

std::string own_options() {
  const std::vector<std::string> options = solver_options();
  return options.empty() ? no_options : join(options, " ");
}

std::string quoted_sets(const std::vector<std::string>& sets) { return "'" + join(sets, "' and '") + "'"; }

}  // namespace

Surroundings current_surroundings(const World& world, const Study& study) {
  Surroundings own{{toolchain_text()}};
  if (study.kind->uses_petsc) {
    own.toolchains.front() += ", " + lapack_name();
    world.together([&] { own.petsc_options = {own_options()}; });
  }
  const std::vector<Bytes> of_ranks = world.gather(to_bytes(own));
  return world.from_master([&] {
    for (std::size_t rank = 0; rank < of_ranks.size(); ++rank) {
      own.add(from_bytes<Surroundings>(of_ranks[rank]));
      if (own.petsc_options.size() < 2) continue;
      throw InputError(
          fmt::format("ranks 0 and {} have different options for PETSc, {}; give them after --, since PETSC_OPTIONS or "
                      "a .petscrc may not reach every node",
                      rank, quoted_sets(own.petsc_options)));
    }
    return own;
  });
}

std::optional<std::string> options_message(const Surroundings& current) {
  if (current.petsc_options.empty() || current.petsc_options.front() == no_options) return {};
  return "PETSc has options from the command line, PETSC_OPTIONS or a .petscrc: " + current.petsc_options.front();
}

std::optional<std::string> mixed_options_message(const Surroundings& all) {
  if (all.petsc_options.size() < 2) return {};
  return fmt::format("parts of this study are computed with different options for PETSc, {}",
                     quoted_sets(all.petsc_options));
}

std::optional<std::string> other_options_message(const Surroundings& stored) {
  if (stored.petsc_options.empty() || std::ranges::count(stored.petsc_options, own_options()) > 0) return {};
  return fmt::format("the result was computed with PETSc's options {}; --overwrite computes it again with '{}'",
                     quoted_sets(stored.petsc_options), own_options());
}

}  // namespace stochres

#include <fmt/core.h>

#include <algorithm>
#include <ostream>

#include "core/text.hpp"
#include "deck/deck.hpp"
#include "run/commands.hpp"
#include "run/progress.hpp"
#include "simulate/custom_kernels.hpp"
#include "store/sheet.hpp"

namespace stochres {
namespace {

constexpr double program_bytes = 30e6;   ///< resident, with MPI and HDF5 started
constexpr double bytes_per_point = 600;  ///< of rank 0's backlog and of the checkpoint's index

struct Needs {
  double seconds = 0;
  double unit_steps = 0;
  double run_bytes = 0;  ///< of the largest Run
};

Needs needs_of(const Study& study) {
  const auto trials = static_cast<double>(study.trials());
  const double jobs = trials * static_cast<double>(study.size());
  Needs needs;
  for (std::size_t point = 0; point < study.size(); ++point) {
    const Workload workload = study.experiment(study.coordinates(point))->workload();
    needs.seconds += trials * workload.seconds;
    needs.unit_steps += trials * workload.unit_steps;
    needs.run_bytes = std::max(needs.run_bytes, std::min(jobs, static_cast<double>(workload.most)) * workload.bytes);
  }
  return needs;
}

}  // namespace

// The figures are comments, so that the whole output is a deck.
void check_command(const DeckArguments& deck, std::ostream& out) {
  const auto [study, warnings] = read_deck(deck.path, deck.overrides);
  for (const std::string& warning : warnings) say("warning: " + warning);
  cache_kernels(study.settings);
  const Needs needs = needs_of(study);
  // A checkpoint holds a second copy of the state while it is written.
  const double memory = program_bytes + 2 * needs.run_bytes + bytes_per_point * static_cast<double>(study.size());
  const double output = estimate_result_bytes(grid_sheet(study));
  out << trim(study.source.resolved) << "\n\n"
      << fmt::format("# {}, {} each\n", count_text(study.size(), "point"), count_text(study.trials(), "trial"))
      << fmt::format("# core time: about {} ({:.3g} unit-steps)\n", duration_text(needs.seconds), needs.unit_steps)
      << fmt::format("# memory: about {} for each rank\n", size_text(memory))
      << fmt::format("# output size: about {}\n", size_text(output));
}

}  // namespace stochres

#include <fmt/format.h>

#include <algorithm>
#include <ostream>

#include "adaptive/lines.hpp"
#include "adaptive/search.hpp"
#include "cli/commands.hpp"
#include "core/text.hpp"
#include "deck/deck.hpp"
#include "run/progress.hpp"
#include "simulate/compiler/custom_kernels.hpp"
#include "store/result_group.hpp"
#include "store/result_reader.hpp"

namespace stochres {
namespace {

constexpr double program_bytes = 30e6;   ///< resident, with MPI and HDF5 started
constexpr double bytes_per_point = 600;  ///< of rank 0's backlog and of the checkpoint's index

struct Needs {
  double seconds = 0;
  double unit_steps = 0;
  double run_bytes = 0;  ///< of the largest TrialBatch
};

Needs needs_of(const Study& study) {
  const auto trials = static_cast<double>(study.trials());
  const double size = trials * static_cast<double>(study.size());
  Needs needs;
  for (std::size_t point = 0; point < study.size(); ++point) {
    const Workload workload = study.experiment(study.coordinates(point))->workload();
    needs.seconds += trials * workload.seconds;
    needs.unit_steps += trials * workload.unit_steps;
    needs.run_bytes = std::max(needs.run_bytes, std::min(size, static_cast<double>(workload.most)) * workload.bytes);
  }
  return needs;
}

/// What rounds add to the figures of the grid, which nobody knows beforehand.
std::string rounds_text(const Study& study, double seconds) {
  const auto trials = static_cast<double>(study.trials());
  std::string text;
  if (const std::optional<Until>& until = study.adaptive.until) {
    text += fmt::format("# trials.until: up to {} each, and {} of core time\n", count_text(until->most, "trial"),
                        duration_text(seconds * static_cast<double>(until->most) / trials));
  }
  if (const std::optional<OptimumSpec>& goal = study.adaptive.optimum) {
    const std::size_t points = line_count(study) * typical_search_points(goal->over.size());
    const double more = seconds * static_cast<double>(points) / static_cast<double>(study.size());
    text += fmt::format("# optimum: {} to find, with about {} and {} of core time more", line_count(study),
                        count_text(points, "point"), duration_text(more));
    if (goal->most > study.trials()) {
      text +=
          fmt::format("; up to {} for the tolerance", duration_text(more * static_cast<double>(goal->most) / trials));
    }
    text += '\n';
  }
  return text;
}

}  // namespace

// The figures are comments, so that the whole output is a deck.
void check_command(const DeckArguments& deck, std::ostream& out) {
  const auto [study, warnings] = read_deck(deck.path, deck.overrides, read_optima);
  for (const std::string& warning : warnings) say("warning: " + warning);
  cache_kernels(study.settings);
  const Needs needs = needs_of(study);
  // A checkpoint holds a second copy of the state while it is written.
  const double memory = program_bytes + 2 * needs.run_bytes + bytes_per_point * static_cast<double>(study.size());
  const double output = estimate_result_bytes(grid_group(study));
  out << trim(study.source.resolved) << "\n\n";
  for (const std::string& note : notes_of(study)) out << "# " << note << '\n';
  out << fmt::format("# {}, {} each\n", count_text(study.size(), "point"), count_text(study.trials(), "trial"))
      << fmt::format("# core time: about {} ({:.3g} unit-steps)\n", duration_text(needs.seconds), needs.unit_steps)
      << fmt::format("# memory: about {} for each rank\n", size_text(memory))
      << fmt::format("# output size: about {}\n", size_text(output)) << rounds_text(study, needs.seconds);
}

}  // namespace stochres

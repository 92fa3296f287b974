#include <fmt/format.h>

#include <cmath>
#include <filesystem>
#include <ostream>

#include "checkpoint/checkpoint.hpp"
#include "cli/commands.hpp"
#include "core/text.hpp"
#include "run/earlier_release.hpp"
#include "run/progress.hpp"
#include "store/result_reader.hpp"

namespace stochres {
namespace {

/// A title must not add lines for a script to read, nor commands for the terminal.
std::string on_one_line(std::string text) {
  for (char& c : text) c = static_cast<unsigned char>(c) < ' ' ? ' ' : c;
  return text;
}

void print_history(const Manifest& manifest, std::ostream& out) {
  if (manifest.shard.count > 1) out << fmt::format("shard: {}/{}\n", manifest.shard.index, manifest.shard.count);
  out << fmt::format("launches: {}\n", manifest.launches.size());
}

void print_finished(const ResultInfo& result, std::ostream& out) {
  out << (result.is_partial ? "state: partial\n" : "state: finished\n");
  if (!result.title.empty()) out << "title: " << on_one_line(result.title) << '\n';
  if (result.is_partial) {
    out << fmt::format("points: {} of {}\ntrials: {}\n", result.points - result.absent, result.points, result.trials);
  } else {
    out << fmt::format("points: {0}\ntrials: {1} of {1}\nprogress: 100% done\n", result.points, result.trials);
  }
  if (result.diverged > 0) out << "diverged: " << count_text(result.diverged, "point") << '\n';
  if (result.not_converged > 0) out << "not converged: " << count_text(result.not_converged, "point") << '\n';
  if (!result.targets.empty()) out << "targets: " << result.targets << '\n';
  if (!result.optima.empty()) {
    out << fmt::format("optima: {}, with {} near the peaks\n", result.optima,
                       count_text(result.search_trials, "trial"));
  }
  print_history(result.manifest, out);
}

void print_unfinished(const CheckpointState& state, std::ostream& out) {
  out << "state: " << (state.is_running ? "running" : "stopped") << '\n';
  if (const auto& note = state.progress) {
    out << fmt::format("points: {}\ntrials: {} of {}\nprogress: {}, as noted {} ago\n", note->points, note->trials_done,
                       note->trials, progress_text(note->fraction, 0, 0), duration_text(state.progress_age));
    if (!std::isnan(note->seconds_left)) {
      out << fmt::format("time left: {} on {}\n", duration_text(note->seconds_left), count_text(note->ranks, "rank"));
    }
  } else {
    out << "progress: none noted\n";
  }
  constexpr double late_seconds = 20;
  if (!state.stalled.empty()) {
    out << "stalled: " << on_one_line(state.stalled) << '\n';
  } else if (state.is_running && state.progress && state.progress->interval > 0 &&
             state.progress_age > state.progress->interval + late_seconds) {
    out << "stalled: rank 0\n";
  }
  if (state.manifest) print_history(*state.manifest, out);
}

}  // namespace

void status_command(const std::string& output, std::ostream& out) {
  const std::optional<CheckpointState> state = inspect_checkpoint(output);
  if (!state) {
    const ResultInfo result = read_result_info(output);
    print_finished(result, out);
    if (result.warnings > 0)
      out << fmt::format("warnings: {}; `stochres table --group warnings` prints each\n", result.warnings);
    for (const auto& lines : {finished_fault_messages(result.manifest), read_warning_lines(output)}) {
      for (const std::string& line : lines) out << "warning: " << on_one_line(line) << '\n';
    }
    return;
  }
  print_unfinished(*state, out);
  if (std::filesystem::exists(output)) out << "note: " << output << " is from an earlier run until this one ends\n";
}

void table_command(const std::string& path, const std::string& group, std::ostream& out) {
  print_table(path, group, out);
  if (is_partial_result(path)) say("warning: " + path + " is a partial result, of a study that was not finished");
  for (const std::string& line : finished_fault_messages(read_result_manifest(path))) say("warning: " + line);
}

}  // namespace stochres

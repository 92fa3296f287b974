// Reads finished results and shards. A file that is missing, truncated, foreign or of a newer format is an InputError.
#pragma once

#include <iosfwd>
#include <string>

#include "adaptive/optimum.hpp"
#include "checkpoint/journal.hpp"
#include "checkpoint/manifest.hpp"
#include "parallel/world.hpp"

namespace stochres {

struct ResultInfo {
  Manifest manifest;
  std::string title;
  std::size_t points = 0;
  std::size_t trials = 0;         ///< that were run, of all points
  std::size_t search_trials = 0;  ///< of /optimum/points
  std::size_t diverged = 0;
  std::size_t not_converged = 0;
  std::size_t absent = 0;  ///< points without a trial, in a partial result
  std::size_t warnings = 0;
  std::string targets;      ///< such as "12 reached, 1 missed", with trials.until
  std::string optima;       ///< likewise for the flags of the optima
  bool is_partial = false;  ///< it is what `peek` saw of an unfinished study

  void archive(Archive& io) {
    io(manifest, title, points, trials, search_trials, diverged, not_converged, absent, warnings, targets, optima,
       is_partial);
  }
};

/// Needs no MPI. Under MPI, call it on one rank and broadcast.
ResultInfo read_result_info(const std::string& path);
/// Likewise, but it reads no point.
Manifest read_result_manifest(const std::string& path);

/// Likewise.
bool is_partial_result(const std::string& path);

/// Needs no MPI. A shard, or a result without optima, is an InputError.
StoredOptima read_optima(const std::string& path);

/// The stored warnings as "key: message (at ...)", each kind once. Needs no MPI.
std::vector<std::string> read_warning_lines(const std::string& path);
/// Those that belong to no point. Needs no MPI.
Warnings read_study_warnings(const std::string& path);

/// Prints a group as CSV; "" or "/" is the root. Needs no MPI. An unknown group is an InputError that names the tables.
void print_table(const std::string& path, const std::string& group, std::ostream& out);

/// Copies every trial of a result or shard, with its records, into the journals; each rank takes some of the points.
/// Collective. Returns false on every rank if any was asked to stop. Importing twice costs space and does no harm.
[[nodiscard]] bool import_result(const World& world, const std::string& path, Journal& journal, const StopCheck& stop);

}  // namespace stochres

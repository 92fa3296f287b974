// Whether a launch starts, resumes or extends, given the result and the checkpoint that it finds. Nothing here writes
// or communicates.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "run/request.hpp"

namespace stochres {

/// In place of the name of an arithmetic, for work whose parts differ in it.
inline constexpr const char* mixed_arithmetic = "mixed";
/// Of the warning about that.
inline constexpr const char* arithmetic_key = "arithmetic";

/// A result or a shard whose trials are taken over.
struct Import {
  std::string path;
  Manifest manifest;

  void archive(Archive& io) { io(path, manifest); }
};

struct RestartPlan {
  bool is_finished = false;  ///< the result is that of this deck
  std::size_t failed_points = 0;
  bool resumes = false;   ///< the checkpoint belongs to this study
  bool discards = false;  ///< the checkpoint belongs to another, and --overwrite is given
  std::vector<Import> imports;
  std::uint32_t first_revision = current_revision;
  std::vector<std::string> warnings;  ///< about the work that was found

  void archive(Archive& io) { io(is_finished, failed_points, resumes, discards, imports, first_revision, warnings); }
};

/// `unfinished` is the checkpoint's manifest. Throws InputError if going on would lose work without --overwrite.
RestartPlan plan_restart(const Study& study, const Request& request, const std::optional<Manifest>& unfinished);

/// The manifest of a launch on `ranks` ranks, after the launches that it goes on from. `arithmetic` is that of the
/// trials that it will compute, if any.
Manifest next_manifest(const Study& study, Shard shard, int ranks, const std::optional<std::string>& arithmetic,
                       const std::vector<Manifest>& earlier);

}  // namespace stochres

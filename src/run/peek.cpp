#include "run/peek.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <filesystem>

#include "checkpoint/folder.hpp"
#include "checkpoint/folder_lock.hpp"
#include "checkpoint/frame_index.hpp"
#include "checkpoint/shared_folder.hpp"
#include "core/text.hpp"
#include "deck/deck.hpp"
#include "parallel/sharing.hpp"
#include "parallel/stop_signal.hpp"
#include "run/earlier_release.hpp"
#include "run/shard_points.hpp"
#include "run/version.hpp"
#include "simulate/instruction_set.hpp"
#include "store/result_reader.hpp"
#include "store/result_writer.hpp"

namespace stochres {
namespace {

namespace fs = std::filesystem;

constexpr const char* interrupted = "stopped by a signal; nothing was written";

void require_replaceable(const std::string& output, const std::string& partial) {
  const auto refuse = [&](const char* cause) {
    throw InputError(fmt::format("{} {}; choose another name with -o", partial, cause));
  };
  require_writable(partial);
  if (fs::weakly_canonical(fs::absolute(partial)) == fs::weakly_canonical(fs::absolute(output)) ||
      fs::exists(checkpoint_folder(partial))) {
    refuse("is the output of a study");
  }
  if (!fs::exists(partial)) return;
  bool is_partial = false;
  try {
    is_partial = is_partial_result(partial);
  } catch (const InputError&) {
    is_partial = false;
  }
  if (!is_partial) refuse("exists, and is no partial result");
}

/// Empty for a study that is finished.
std::vector<Manifest> unfinished_manifest(const std::string& output) {
  const std::optional<CheckpointState> state = inspect_checkpoint(output);
  if (state && state->manifest) return {*state->manifest};
  if (state) throw InputError(output + " has not begun, or its checkpoint is damaged; there is nothing to see yet");
  if (is_partial_result(output)) throw InputError(output + " is a partial result; name the output of its study");
  return {};
}

ResultGroup partial_group(const ShardPoints& shard_points) {
  ResultGroup group = shard_points.result_group();
  if (group.until) {
    group.point = [planned = group.point, most = group.until->most](std::size_t index) {
      return GroupPoint{planned(index).key, {0, most}};
    };
  }
  group.until.reset();
  group.first_round = 0;
  group.is_partial = group.counts_trials = true;
  return group;
}

std::string write_partial(const World& world, const std::string& output, const std::string& partial,
                          const Manifest& manifest) {
  const StopCheck stop = [] { return stop_signal() != 0; };
  Study study = restore_study(manifest.source);
  study.settings.first_revision = earlier_faults(manifest).first_revision;
  const ShardPoints shard_points(study, manifest.shard);
  const std::string folder = checkpoint_folder(output);
  std::optional<FrameIndex> frames = index_frames(world, folder, stop, Snapshots::skipped);
  if (!frames) throw std::runtime_error(interrupted);
  const CheckpointIndex checkpoint_index(folder, std::move(*frames));

  ResultWriter writer(
      world, partial, fmt::format("{}.{}", draft_path(partial), world.from_master(getpid)),
      {study.source, manifest.shard, study.title(), study.kind->name, program_version(), program_commit(),
       instruction_set(), manifest.arithmetic, study.settings.first_revision, manifest.surroundings, true});
  const std::optional<GroupReport> report = writer.write(partial_group(shard_points), checkpoint_index, stop);
  if (!report) throw std::runtime_error(interrupted);
  writer.write_warnings("", report->warnings());
  writer.commit(manifest.launches);
  return world.from_master([&] {
    const ResultInfo info = read_result_info(partial);
    return fmt::format("wrote {}, a partial result with {} at {} of {}", partial, count_text(info.trials, "trial"),
                       info.points - info.absent, count_text(info.points, "point"));
  });
}

}  // namespace

std::string peek(const World& world, const std::string& output, const std::string& partial) {
  // A launch that starts or ends meanwhile packs or removes the files.
  constexpr int attempts = 4;
  for (int attempt = 1;; ++attempt) {
    const std::vector<Manifest> manifest = world.from_master([&] { return unfinished_manifest(output); });
    if (manifest.empty()) return output + " is finished; nothing was written";
    on_master(world, [&] { require_replaceable(output, partial); });
    require_shared(world, parent_of(partial));
    try {
      return write_partial(world, output, partial, manifest.front());
    } catch (const IoError&) {
      if (attempt == attempts) throw;
    }
  }
}

}  // namespace stochres

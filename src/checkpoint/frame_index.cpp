#include "checkpoint/frame_index.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include "checkpoint/folder.hpp"
#include "checkpoint/frame.hpp"
#include "core/text.hpp"
#include "parallel/sharing.hpp"

namespace stochres {
namespace {

void index_frame(const Frame& frame, FramePlace place, FrameIndex& index) {
  if (frame.kind == FrameKind::finished) {
    auto done = from_bytes<FinishedTrials>(frame.payload);
    index.finished.push_back({{done.key, {done.trials.first, done.trials.size()}, place}, std::move(done.rows)});
  } else if (frame.kind == FrameKind::chunk) {
    const auto chunk = from_bytes<Chunk>(frame.payload);
    index.chunks.push_back({chunk.key, chunk.trial, record_hash(chunk.record), chunk.first_row, chunk.rows(), place});
  } else if (frame.kind == FrameKind::saved_trial) {
    auto saved = from_bytes<SavedTrial>(frame.payload);
    saved.state = Bytes();
    index.saved.push_back({std::move(saved), place});
  }
}

void index_file(const std::string& path, FramePlace start, const StopCheck& stop, FrameIndex& index) {
  const std::size_t damaged = scan_frames(File(path, O_RDONLY), [&](const Frame& frame, std::uint64_t offset) {
    if (frame.kind == FrameKind::origin) start.origin = from_bytes<std::uint32_t>(frame.payload);
    index_frame(frame, {start.launch, start.rank, offset, start.origin}, index);
    return !stop();
  });
  if (damaged > 0) index.damage.push_back(damage_message(path, damaged));
}

}  // namespace

std::string damage_message(const std::string& path, std::size_t places) {
  return fmt::format("{} is torn or damaged in {}; what was lost is computed again", path, count_text(places, "place"));
}

std::optional<FrameIndex> index_frames(const World& world, const std::string& folder, const StopCheck& stop,
                                       Snapshots snapshots) {
  const std::vector<WorkFile> files = world.from_master([&] { return list_work(folder); });
  bool is_stopped = false;
  const StopCheck latched_stop = [&] { return is_stopped = is_stopped || stop(); };
  FrameIndex own;
  world.together([&] {
    for (std::size_t i = world.rank(); i < files.size() && !is_stopped; i += world.size()) {
      if (files[i].is_snapshot && snapshots == Snapshots::skipped) continue;
      index_file(files[i].path(folder), files[i].start, latched_stop, own);
    }
  });
  if (world.any(is_stopped)) return {};
  return FrameIndex{joined(world, own.finished), joined(world, own.chunks), joined(world, own.saved),
                    joined(world, own.damage)};
}

}  // namespace stochres

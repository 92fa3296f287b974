#include "checkpoint/checkpoint.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <filesystem>

#include "checkpoint/folder.hpp"
#include "checkpoint/folder_lock.hpp"
#include "checkpoint/frame.hpp"
#include "checkpoint/frame_index.hpp"
#include "parallel/sharing.hpp"

namespace stochres {
namespace {

bool path_exists(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::exists(path, ignored);
}

/// What the manifest or the progress file holds behind its format version. Empty if it is missing or damaged.
Bytes read_note(const std::string& path) {
  if (!path_exists(path)) return {};
  const std::optional<Frame> frame = read_frame(File(path, O_RDONLY), 0);
  if (!frame) return {};
  std::uint32_t version = 0;
  Archive::reading(frame->payload)(version);
  if (version > format_version) {
    throw InputError(fmt::format("{} has format version {}, and this stochres reads up to {}; use a newer stochres",
                                 parent_of(path), version, format_version));
  }
  return {frame->payload.begin() + sizeof version, frame->payload.end()};
}

template <class Note>
std::optional<Note> parse_note(const Bytes& bytes) {
  if (bytes.empty()) return {};
  return from_bytes<Note>(bytes);
}

}  // namespace

Checkpoint::Checkpoint(const World& world, std::string output)
    : world_(&world), output_(std::move(output)), folder_(checkpoint_folder(output_)) {
  on_master(world, [&] { lock_ = std::make_unique<FolderLock>(output_); });
  manifest_ = parse_note<Manifest>(world.from_master([&] { return read_note(manifest_path(folder_)); }));
  manifest_is_damaged_ = world.from_master([&] { return !manifest_ && path_exists(manifest_path(folder_)); });
  launch_ = world.from_master([&] {
    remove_drafts(folder_);
    std::uint32_t last = manifest_ ? static_cast<std::uint32_t>(manifest_->launches.size()) : 0;
    for (const WorkFile& file : list_work(folder_)) last = std::max(last, file.start.launch);
    return last + 1;
  });
  journal_ = std::make_unique<Journal>(folder_, launch_, world.rank());
}

Checkpoint::~Checkpoint() = default;

void Checkpoint::write_manifest(const Manifest& manifest) const {
  if (!world_->is_master()) return;
  replace_frames(manifest_path(folder_),
                 [&](FrameWriter& file) { file.append(FrameKind::manifest, to_bytes(format_version, manifest)); });
  sync_folder(parent_of(folder_));
}

void Checkpoint::write_progress(const ProgressNote& progress) const {
  if (!world_->is_master()) return;
  // Not synced: the master must not wait for the disk, and a lost note loses no work.
  const std::string path = progress_path(folder_);
  FrameWriter(draft_path(path)).append(FrameKind::progress, to_bytes(format_version, progress));
  if (std::rename(draft_path(path).c_str(), path.c_str()) != 0) throw_errno("write", path);
}

std::optional<CheckpointIndex> Checkpoint::scan(const StopCheck& stop) {
  world_->together([&] { journal_->sync(); });
  std::optional<FrameIndex> index = index_frames(*world_, folder_, stop);
  if (!index) return {};
  CheckpointIndex checkpoint_index(folder_, std::move(*index));
  on_master(*world_, [&] {
    const std::vector<std::string> in_use = checkpoint_index.snapshots_in_use();
    for (const WorkFile& file : list_work(folder_)) {
      if (file.is_snapshot && !std::ranges::binary_search(in_use, file.path(folder_))) remove_file(file.path(folder_));
    }
  });
  return checkpoint_index;
}

void Checkpoint::clear() {
  journal_ = std::make_unique<Journal>(folder_, launch_, world_->rank());
  manifest_.reset();
  manifest_is_damaged_ = false;
  world_->barrier();
  on_master(*world_, [&] { empty_folder(folder_); });
}

void Checkpoint::remove() {
  clear();
  on_master(*world_, [&] { lock_.reset(); });
}

std::optional<CheckpointState> inspect_checkpoint(const std::string& output) {
  const std::string folder = checkpoint_folder(output);
  if (!path_exists(folder)) return {};
  CheckpointState state{FolderLock::is_held(folder), parse_note<Manifest>(read_note(manifest_path(folder))),
                        parse_note<ProgressNote>(read_note(progress_path(folder)))};
  std::error_code error;
  const auto written = std::filesystem::last_write_time(progress_path(folder), error);
  if (!error) state.progress_age = std::chrono::duration<double>(std::chrono::file_clock::now() - written).count();
  return state;
}

}  // namespace stochres

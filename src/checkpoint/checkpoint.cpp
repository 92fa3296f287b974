#include "checkpoint/checkpoint.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <filesystem>
#include <thread>

#include "checkpoint/folder.hpp"
#include "checkpoint/folder_lock.hpp"
#include "checkpoint/frame.hpp"
#include "checkpoint/frame_index.hpp"
#include "checkpoint/packing.hpp"
#include "checkpoint/shared_folder.hpp"
#include "core/stopwatch.hpp"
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

double age_of(const std::string& path) {
  std::error_code error;
  const auto written = std::filesystem::last_write_time(path, error);
  return error ? undefined : std::chrono::duration<double>(std::chrono::file_clock::now() - written).count();
}

/// Seconds for which a run that the lock does not show may yet write another progress note. Some file systems have no
/// locks, and on others they hold within one host.
double time_for_next_note(const std::string& folder) {
  constexpr double slack = 2;
  const auto note = parse_note<ProgressNote>(read_note(progress_path(folder)));
  if (!note || note->interval == 0) return 0;
  if (note->host == host_name() && FolderLock::state(folder) != FolderLock::State::unknown) return 0;
  return note->interval + slack - std::fmax(age_of(progress_path(folder)), 0);
}

/// Where locks do not tell, a run shows by its notes.
void refuse_noting_run(const std::string& output) {
  const std::string folder = checkpoint_folder(output);
  const Bytes before = read_note(progress_path(folder));
  const double seconds = time_for_next_note(folder);
  for (const Stopwatch watch; watch.seconds() < seconds; std::this_thread::sleep_for(std::chrono::milliseconds(100))) {
    if (read_note(progress_path(folder)) != before) refuse_second_run(output);
  }
}

}  // namespace

Checkpoint::Checkpoint(const World& world, std::string output)
    : world_(&world), output_(std::move(output)), folder_(checkpoint_folder(output_)) {
  on_master(world, [&] {
    refuse_noting_run(output_);
    lock_ = std::make_unique<FolderLock>(output_);
  });
  require_shared(world, folder_);
  manifest_ = parse_note<Manifest>(world.from_master([&] { return read_note(manifest_path(folder_)); }));
  manifest_is_damaged_ = world.from_master([&] { return !manifest_ && path_exists(manifest_path(folder_)); });
  launch_ = world.from_master([&] {
    remove_drafts(folder_);
    remove_file(stall_path(folder_));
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
    const auto in_use = checkpoint_index.snapshots_in_use();
    for (const WorkFile& file : list_work(folder_)) {
      if (file.is_snapshot && !in_use.contains(file.path(folder_))) remove_file(file.path(folder_));
    }
  });
  return checkpoint_index;
}

std::vector<std::string> Checkpoint::pack(bool snapshots, const std::function<bool(FramePlace)>& keeps,
                                          const StopCheck& stop) {
  Packing packing{.launch = launch_ + 1, .keeps = keeps};
  on_master(*world_, [&] { packing.files = list_work(folder_); });
  std::erase_if(packing.files, [&](const WorkFile& file) { return file.is_snapshot != snapshots; });
  if (!world_->any(packing.files.size() > 1)) return {};
  launch_ += 2;
  journal_ = std::make_unique<Journal>(folder_, launch_, world_->rank());
  return pack_files(*world_, folder_, packing, stop);
}

std::vector<std::string> Checkpoint::pack_logs(const StopCheck& stop) {
  return pack(
      false, [](FramePlace /*place*/) { return true; }, stop);
}

std::vector<std::string> Checkpoint::pack_snapshots(std::optional<CheckpointIndex>& checkpoint_index,
                                                    const StopCheck& stop) {
  const auto in_use = checkpoint_index.value().snapshots_in_use();
  if (std::ssize(in_use) <= world_->size() + 2) return {};  // fewer are not worth another scan
  const auto is_in_use = [&](FramePlace place) {
    const auto found = in_use.find(snapshot_path(folder_, place));
    return found != in_use.end() && found->second.contains(place.offset);
  };
  checkpoint_index.reset();
  std::vector<std::string> messages = pack(true, is_in_use, stop);
  checkpoint_index = scan(stop);
  return messages;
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

void note_stall(const std::string& output, const std::string& sentence) {
  const std::string path = stall_path(checkpoint_folder(output));
  if (sentence.empty()) return remove_file(path);
  FrameWriter(path).append(FrameKind::progress, to_bytes(format_version, sentence));
}

void refuse_running(const std::string& output) {
  if (FolderLock::state(checkpoint_folder(output)) == FolderLock::State::held) refuse_second_run(output);
  refuse_noting_run(output);
}

std::optional<CheckpointState> inspect_checkpoint(const std::string& output) {
  const std::string folder = checkpoint_folder(output);
  if (!path_exists(folder)) return {};
  const bool is_running = FolderLock::state(folder) == FolderLock::State::held || time_for_next_note(folder) > 0;
  // NFS keeps a removed file for as long as any process has it open, and with it the folder of a finished run.
  if (!is_running && path_exists(output) && !path_exists(manifest_path(folder)) && list_work(folder).empty()) return {};
  return CheckpointState{is_running, parse_note<Manifest>(read_note(manifest_path(folder))),
                         parse_note<ProgressNote>(read_note(progress_path(folder))), age_of(progress_path(folder)),
                         parse_note<std::string>(read_note(stall_path(folder))).value_or("")};
}

}  // namespace stochres

// FILE.checkpoint/, where unfinished work lives. A launch goes:
//
//   Checkpoint checkpoint(world, output);          probes the output and takes the lock
//   checkpoint.manifest()                          compare with the deck; clear() to start afresh
//   checkpoint.write_manifest(manifest);           with this launch appended, so that a killed one counts
//   checkpoint.pack_logs(stop);                    before anything is added
//   import_result(...)                             to extend or merge
//   index = checkpoint.scan(stop);                what is left to do
//   checkpoint.journal().finish(...), .save(...)   on every rank, as it works
//   index = checkpoint.scan(stop);                once all is computed
//   ResultWriter ...; checkpoint.remove();
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "checkpoint/checkpoint_index.hpp"
#include "checkpoint/journal.hpp"
#include "checkpoint/manifest.hpp"
#include "parallel/world.hpp"

namespace stochres {

class FolderLock;

/// What `stochres status` shows of a study that is not finished.
struct ProgressNote {
  std::size_t points = 0;
  std::size_t trials = 0;  ///< of all points
  std::size_t trials_done = 0;
  double fraction = 0;              ///< of the work, from 0 to 1
  double seconds_left = undefined;  ///< on `ranks` ranks
  std::size_t ranks = 0;
  double interval = 0;  ///< seconds within which the next note is due; 0 if none will follow
  std::string host;

  void archive(Archive& io) {
    io(points, trials, trials_done, fraction, seconds_left, ranks);
    if (!io.is_reading() || !io.is_exhausted()) io(interval, host);  // release 1 ends before them
  }
};

/// The constructor, clear, scan, remove and the packing are collective, and throw on every rank or on none.
class Checkpoint {
 public:
  /// Throws IoError if some rank cannot write `output`, and InputError if another run has it or the format is newer.
  Checkpoint(const World& world, std::string output);
  Checkpoint(const Checkpoint&) = delete;
  Checkpoint& operator=(const Checkpoint&) = delete;
  /// Leaves no folder behind if nothing was put into it.
  ~Checkpoint();

  [[nodiscard]] const std::string& output() const { return output_; }
  [[nodiscard]] const std::string& folder() const { return folder_; }

  /// As found at the start, on every rank. Empty for a new study, and if it is damaged.
  [[nodiscard]] const std::optional<Manifest>& manifest() const { return manifest_; }
  /// The work is usable all the same, since its keys say what it belongs to. Tell the user and write a new manifest.
  [[nodiscard]] bool manifest_is_damaged() const { return manifest_is_damaged_; }

  /// These two act on rank 0 and do nothing elsewhere. They do not communicate, so only rank 0 can throw.
  void write_manifest(const Manifest& manifest) const;
  void write_progress(const ProgressNote& progress) const;

  [[nodiscard]] Journal& journal() { return *journal_; }

  /// Syncs the journals, checks every frame (each file on one rank), and removes snapshots that are of no more use.
  /// Empty on every rank if any was asked to stop.
  [[nodiscard]] std::optional<CheckpointIndex> scan(const StopCheck& stop);

  /// These two join small files of earlier launches, and return sentences for the user. References to journal() end
  /// here, so call them before it is used.
  std::vector<std::string> pack_logs(const StopCheck& stop);
  /// Only if there are many. It then replaces the index, which is empty after a stop.
  std::vector<std::string> pack_snapshots(std::optional<CheckpointIndex>& checkpoint_index, const StopCheck& stop);

  /// Discards all work and the manifest, and keeps the lock. References to journal() end here.
  void clear();
  /// Removes the folder, once the result is in place. NFS keeps it while an index has files open.
  void remove();

 private:
  std::vector<std::string> pack(bool snapshots, const std::function<bool(FramePlace)>& keeps, const StopCheck& stop);

  const World* world_;
  std::string output_;
  std::string folder_;
  std::unique_ptr<FolderLock> lock_;
  std::optional<Manifest> manifest_;
  bool manifest_is_damaged_ = false;
  std::uint32_t launch_ = 0;
  std::unique_ptr<Journal> journal_;
};

struct CheckpointState {
  bool is_running = false;
  std::optional<Manifest> manifest;      ///< empty if damaged or not yet written
  std::optional<ProgressNote> progress;  ///< likewise
  double progress_age = undefined;       ///< seconds since it was written
  std::string stalled;                   ///< see note_stall()
};

/// Leaves a sentence about stalled ranks for `stochres status`, or with an empty one takes it back. Any rank may call
/// it.
void note_stall(const std::string& output, const std::string& sentence);

/// Throws InputError if a run is writing `output`. It takes no lock, and needs none: it also watches the progress.
void refuse_running(const std::string& output);

/// Looks without MPI and disturbs no run. Empty if `output` has no checkpoint.
std::optional<CheckpointState> inspect_checkpoint(const std::string& output);

}  // namespace stochres

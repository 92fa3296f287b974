// FILE.checkpoint/, where unfinished work lives. A launch goes:
//
//   Checkpoint checkpoint(world, output);          probes the output and takes the lock
//   checkpoint.manifest()                          compare with the deck; clear() to start afresh
//   checkpoint.write_manifest(manifest);           with this launch appended, so that a killed one counts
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

  void archive(Archive& io) { io(points, trials, trials_done, fraction, seconds_left, ranks); }
};

/// The constructor, clear, scan and remove are collective, and throw on every rank or on none.
class Checkpoint {
 public:
  /// Throws IoError if `output` cannot be written, and InputError if another run has it or the format is newer.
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

  /// Discards all work and the manifest, and keeps the lock. References to journal() end here.
  void clear();
  /// Removes the folder, once the result is in place.
  void remove();

 private:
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
};

/// Looks without MPI and disturbs no run. Empty if `output` has no checkpoint.
std::optional<CheckpointState> inspect_checkpoint(const std::string& output);

}  // namespace stochres

// The reading side of a checkpoint: an index of its intact work. Nothing here waits for another rank.
#pragma once

#include <map>
#include <memory>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "checkpoint/entries.hpp"

namespace stochres {

class FrameReader;
struct FrameIndex;

/// A trial that can resume.
struct ResumableTrial {
  std::size_t trial = 0;
  double progress = 0;
  FramePlace place;
  std::uint32_t state_version = 1;
};

/// Checkpoint::scan gives every rank the same index. A trial with a lost chunk counts as neither done nor in flight.
class CheckpointIndex {
 public:
  CheckpointIndex(std::string folder, FrameIndex index);

  [[nodiscard]] const std::string& folder() const { return folder_; }

  /// The trials among `wanted` that are finished, rising.
  [[nodiscard]] std::vector<TrialRange> finished(std::uint64_t key, TrialRange wanted) const;
  /// The trials among `wanted` that are not finished, rising. Those in flight are among them.
  [[nodiscard]] std::vector<TrialRange> missing(std::uint64_t key, TrialRange wanted) const;
  /// The furthest intact state of each unfinished trial of a point, by rising trial.
  [[nodiscard]] std::vector<ResumableTrial> resumable_trials(std::uint64_t key) const;
  /// Reads the state of a trial that resumable_trials() names.
  [[nodiscard]] SavedTrial saved(std::uint64_t key, std::size_t trial) const;

  /// Fills the rows of `trials` (from Experiment::blank_trials) that are finished, reading only their frames.
  void read(std::uint64_t key, TrialTable& trials) const;
  /// Likewise, for a table whose rows are the trials of `runs`, one run after the other.
  void read(std::uint64_t key, std::span<const TrialRange> runs, TrialTable& trials) const;
  /// Lets missing() and read() know of trials that were finished since the scan, once their journal is synced.
  void add(const Receipt& receipt);

  /// The length of a record of a finished trial.
  [[nodiscard]] std::size_t rows(std::uint64_t key, std::size_t trial, std::string_view record) const;
  /// Copies rows from `first_row` on into `into`, which is [row][width]. Columns that were not stored stay as they are.
  void read_rows(std::uint64_t key, std::size_t trial, std::string_view record, std::size_t first_row,
                 std::size_t width, std::span<double> into) const;

  /// One sentence for the user on each file with torn or damaged frames, and on lost chunks.
  [[nodiscard]] const std::vector<std::string>& damage() const { return damage_; }
  /// The paths of the snapshots that resumable_trials() refers to, each with the offsets of those frames.
  [[nodiscard]] std::map<std::string, std::set<std::uint64_t>> snapshots_in_use() const;

 private:
  using TrialId = std::pair<std::uint64_t, std::size_t>;                   // key, trial
  using RecordId = std::tuple<std::uint64_t, std::size_t, std::uint64_t>;  // key, trial, hash of the name
  struct Piece {
    std::size_t first_row = 0;
    std::size_t rows = 0;
    FramePlace place;
  };
  struct Record {
    std::vector<Piece> pieces;  ///< by first row
    std::size_t longest = 0;    ///< rows of a piece
    std::size_t unbroken = 0;   ///< rows from the start that the pieces cover
    std::size_t rows = 0;       ///< of the finished trial
  };

  void index_chunks(const FrameIndex& index);
  void index_finished(const Receipt& receipt, const std::vector<RowCount>& counts, std::set<TrialId>& lost);
  void index_resumable(const SavedTrial& saved, FramePlace place, std::set<TrialId>& lost);
  [[nodiscard]] bool is_finished(TrialId trial) const;
  [[nodiscard]] bool is_whole(std::uint64_t key, const RowCount& count) const;

  std::string folder_;
  std::shared_ptr<FrameReader> reader_;
  std::unordered_map<std::uint64_t, std::vector<Receipt>> finished_;  ///< later work last
  std::map<TrialId, ResumableTrial> resumables_;
  std::map<RecordId, Record> records_;
  std::vector<std::string> damage_;
};

}  // namespace stochres

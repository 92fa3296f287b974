#include "checkpoint/checkpoint_index.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "checkpoint/folder.hpp"
#include "checkpoint/frame.hpp"
#include "checkpoint/frame_index.hpp"
#include "core/text.hpp"
#include "parallel/roll_call.hpp"

namespace stochres {

CheckpointIndex::CheckpointIndex(std::string folder, FrameIndex index)
    : folder_(std::move(folder)), reader_(std::make_shared<FrameReader>()), damage_(std::move(index.damage)) {
  index_chunks(index);
  std::set<TrialId> lost;
  std::ranges::sort(index.finished, {}, [](const FrameIndex::Finished& entry) { return entry.receipt.place; });
  for (const auto& [receipt, rows] : index.finished) index_finished(receipt, rows, lost);
  for (const auto& [saved, place] : index.saved) index_resumable(saved, place, lost);
  const auto unmended = std::ranges::count_if(lost, [&](TrialId trial) { return !is_finished(trial); });
  if (unmended > 0) {
    damage_.push_back(fmt::format("the records of {} in {} are damaged; what was lost is computed again",
                                  count_text(unmended, "trial"), folder_));
  }
}

void CheckpointIndex::index_chunks(const FrameIndex& index) {
  for (const FrameIndex::Rows& chunk : index.chunks) {
    records_[{chunk.key, chunk.trial, chunk.record}].pieces.push_back({chunk.first_row, chunk.rows, chunk.place});
  }
  for (auto& [id, record] : records_) {
    std::ranges::sort(record.pieces, {}, &Piece::first_row);
    for (const Piece& piece : record.pieces) {
      record.longest = std::max(record.longest, piece.rows);
      if (piece.first_row <= record.unbroken) record.unbroken = std::max(record.unbroken, piece.first_row + piece.rows);
    }
  }
}

bool CheckpointIndex::is_whole(std::uint64_t key, const RowCount& count) const {
  const auto record = records_.find({key, count.trial, record_hash(count.record)});
  return count.rows <= (record == records_.end() ? 0 : record->second.unbroken);
}

void CheckpointIndex::index_finished(const Receipt& receipt, const std::vector<RowCount>& counts,
                                     std::set<TrialId>& lost) {
  std::set<std::size_t> broken;
  for (const RowCount& count : counts) {
    if (!is_whole(receipt.key, count)) broken.insert(count.trial);
  }
  for (const RowCount& count : counts) {
    if (!broken.contains(count.trial))
      records_[{receipt.key, count.trial, record_hash(count.record)}].rows = count.rows;
  }
  std::size_t first = receipt.trials.first;
  const auto keep_up_to = [&](std::size_t end) {
    if (first < end) finished_[receipt.key].push_back({receipt.key, {first, end - first}, receipt.place});
    first = end + 1;
  };
  for (const std::size_t trial : broken) {
    keep_up_to(trial);
    lost.emplace(receipt.key, trial);
  }
  keep_up_to(receipt.trials.end());
}

void CheckpointIndex::index_resumable(const SavedTrial& saved, FramePlace place, std::set<TrialId>& lost) {
  const TrialId trial{saved.key, saved.trial};
  if (is_finished(trial)) return;
  if (!std::ranges::all_of(saved.rows, [&](const RowCount& count) { return is_whole(saved.key, count); })) {
    lost.insert(trial);
    return;
  }
  const ResumableTrial found{saved.trial, saved.progress, place, saved.state_version};
  ResumableTrial& best = resumables_.try_emplace(trial, found).first->second;
  if (std::tie(best.progress, best.place) < std::tie(found.progress, found.place)) best = found;
}

bool CheckpointIndex::is_finished(TrialId trial) const { return missing(trial.first, {trial.second, 1}).empty(); }

std::vector<TrialRange> CheckpointIndex::missing(std::uint64_t key, TrialRange wanted) const {
  std::vector<TrialRange> done;
  if (const auto found = finished_.find(key); found != finished_.end()) {
    for (const Receipt& receipt : found->second) {
      if (receipt.trials.first < wanted.end() && receipt.trials.end() > wanted.first) done.push_back(receipt.trials);
    }
  }
  std::ranges::sort(done, {}, &TrialRange::first);
  done.push_back({wanted.end(), 0});
  std::vector<TrialRange> gaps;
  std::size_t next = wanted.first;
  for (const TrialRange& range : done) {
    if (next < range.first) gaps.push_back({next, range.first - next});
    next = std::max(next, range.end());
  }
  return gaps;
}

std::vector<TrialRange> CheckpointIndex::finished(std::uint64_t key, TrialRange wanted) const {
  std::vector<TrialRange> runs;
  std::size_t next = wanted.first;
  for (const TrialRange& gap : missing(key, wanted)) {
    if (next < gap.first) runs.push_back({next, gap.first - next});
    next = gap.end();
  }
  if (next < wanted.end()) runs.push_back({next, wanted.end() - next});
  return runs;
}

std::vector<ResumableTrial> CheckpointIndex::resumable_trials(std::uint64_t key) const {
  std::vector<ResumableTrial> resumables;
  for (auto at = resumables_.lower_bound({key, 0}); at != resumables_.end() && at->first.first == key; ++at) {
    resumables.push_back(at->second);
  }
  return resumables;
}

SavedTrial CheckpointIndex::saved(std::uint64_t key, std::size_t trial) const {
  const FramePlace place = resumables_.at({key, trial}).place;
  return from_bytes<SavedTrial>(reader_->payload(snapshot_path(folder_, place), place.offset));
}

std::map<std::string, std::set<std::uint64_t>> CheckpointIndex::snapshots_in_use() const {
  std::map<std::string, std::set<std::uint64_t>> frames;
  for (const auto& [trial, resumable] : resumables_)
    frames[snapshot_path(folder_, resumable.place)].insert(resumable.place.offset);
  return frames;
}

void CheckpointIndex::add(const Receipt& receipt) {
  finished_[receipt.key].push_back(receipt);
  resumables_.erase(resumables_.lower_bound({receipt.key, receipt.trials.first}),
                    resumables_.lower_bound({receipt.key, receipt.trials.end()}));
  reader_->forget(log_path(folder_, receipt.place));
}

void CheckpointIndex::read(std::uint64_t key, TrialTable& trials) const {
  read(key, std::array{TrialRange{trials.first, trials.size()}}, trials);
}

void CheckpointIndex::read(std::uint64_t key, std::span<const TrialRange> runs, TrialTable& trials) const {
  const auto found = finished_.find(key);
  if (found == finished_.end()) return;
  for (const Receipt& receipt : found->second) {
    std::optional<TrialTable> stored;
    std::size_t row = 0;
    for (const TrialRange& run : runs) {
      const std::size_t end = std::min(receipt.trials.end(), run.end());
      for (std::size_t i = std::max(receipt.trials.first, run.first); i < end; ++i) {
        if (!stored) {
          answer_roll_call();
          const Bytes payload = reader_->payload(log_path(folder_, receipt.place), receipt.place.offset);
          stored = from_bytes<FinishedTrials>(payload).trials;
        }
        trials.copy_row(row + i - run.first, *stored, i - stored->first);
      }
      row += run.count;
    }
  }
}

std::size_t CheckpointIndex::rows(std::uint64_t key, std::size_t trial, std::string_view record) const {
  const auto found = records_.find({key, trial, record_hash(record)});
  return found == records_.end() ? 0 : found->second.rows;
}

void CheckpointIndex::read_rows(std::uint64_t key, std::size_t trial, std::string_view record, std::size_t first_row,
                                std::size_t width, std::span<double> into) const {
  const auto found = records_.find({key, trial, record_hash(record)});
  if (found == records_.end() || into.empty()) return;
  const Record& stored = found->second;
  const std::size_t end_row = std::min(first_row + into.size() / width, stored.rows);
  const std::size_t earliest = first_row - std::min(first_row, stored.longest);
  std::vector<Piece> pieces;
  for (auto piece = std::ranges::lower_bound(stored.pieces, earliest, {}, &Piece::first_row);
       piece != stored.pieces.end() && piece->first_row < end_row; ++piece) {
    if (piece->first_row + piece->rows > first_row) pieces.push_back(*piece);
  }
  // Rows that were computed twice differ if the CPUs did. The later ones belong to the trial that finished.
  std::ranges::sort(pieces, {}, &Piece::place);
  for (const Piece& piece : pieces) {
    const auto chunk = from_bytes<Chunk>(reader_->payload(log_path(folder_, piece.place), piece.place.offset));
    const std::size_t end = std::min(end_row, piece.first_row + piece.rows);
    for (std::size_t row = std::max(first_row, piece.first_row); row < end; ++row) {
      std::copy_n(&chunk.values[(row - piece.first_row) * chunk.width], std::min(width, chunk.width),
                  &into[(row - first_row) * width]);
    }
  }
}

}  // namespace stochres

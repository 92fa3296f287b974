#include "checkpoint/journal.hpp"

#include <algorithm>
#include <filesystem>
#include <stdexcept>

#include "checkpoint/folder.hpp"
#include "checkpoint/frame.hpp"

namespace stochres {
namespace {

constexpr std::size_t chunk_values = chunk_bytes / sizeof(double);

}  // namespace

Journal::Journal(std::string folder, std::uint32_t launch, std::uint32_t rank)
    : folder_(std::move(folder)), launch_(launch), rank_(rank) {}

Journal::~Journal() = default;

FrameWriter& Journal::log() {
  if (!log_) log_ = std::make_unique<FrameWriter>(log_path(folder_, {launch_, rank_}));
  return *log_;
}

Receipt Journal::finish(std::uint64_t key, const TrialTable& trials, const std::vector<RowCount>& rows) {
  if (std::ranges::count(trials.status, Status::absent) > 0) throw std::logic_error("a finished trial has no status");
  // The members of FinishedTrials, without a copy of the table.
  const std::uint64_t offset = log().append(FrameKind::finished, to_bytes(key, trials, rows));
  return {key, {trials.first, trials.size()}, {launch_, rank_, offset}};
}

void Journal::append(const Chunk& chunk) { log().append(FrameKind::chunk, to_bytes(chunk)); }

void Journal::sync() {
  if (!log_) return;
  log_->sync();
  // All further work would go into a file without a name.
  const std::string path = log_path(folder_, {launch_, rank_});
  std::error_code unknown;
  if (std::filesystem::exists(path, unknown) || unknown) return;
  throw IoError(path + " has been removed, perhaps by a second run on this output");
}

void Journal::save(const std::vector<SavedTrial>& trials) {
  sync();
  const std::string path = snapshot_path(folder_, {launch_, rank_});
  if (trials.empty()) {
    remove_file(path);
    return;
  }
  replace_frames(path, [&](FrameWriter& snapshot) {
    for (const SavedTrial& saved : trials) snapshot.append(FrameKind::saved_trial, to_bytes(saved));
  });
}

RecordSink::RecordSink(Journal& journal, std::uint64_t key, std::size_t trial, const std::vector<RowCount>& rows)
    : journal_(&journal), key_(key), trial_(trial) {
  for (const RowCount& count : rows) buffers_.push_back({key, trial, count.record, count.rows});
}

void RecordSink::append(std::string_view record, std::span<const double> row) {
  auto chunk = std::ranges::find(buffers_, record, &Chunk::record);
  if (chunk == buffers_.end()) chunk = buffers_.insert(chunk, {key_, trial_, std::string(record)});
  if (chunk->width == 0) chunk->width = row.size();
  if (row.size() != chunk->width) throw std::logic_error("the rows of " + chunk->record + " differ in width");
  chunk->values.insert(chunk->values.end(), row.begin(), row.end());
  if (chunk->values.size() >= chunk_values) write(*chunk);
}

void RecordSink::write(Chunk& chunk) {
  if (chunk.values.empty()) return;
  journal_->append(chunk);
  chunk.first_row += chunk.rows();
  chunk.values.clear();
}

std::vector<RowCount> RecordSink::flush() {
  std::vector<RowCount> counts;
  for (Chunk& chunk : buffers_) {
    write(chunk);
    counts.push_back({trial_, chunk.record, chunk.first_row});
  }
  return counts;
}

}  // namespace stochres

// What the frames of a checkpoint hold, and where they lie.
#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <tuple>
#include <vector>

#include "core/archive.hpp"
#include "core/trials.hpp"

namespace stochres {

struct TrialRange {
  std::size_t first = 0;
  std::size_t count = 0;

  [[nodiscard]] std::size_t end() const { return first + count; }
  [[nodiscard]] bool contains(std::size_t trial) const { return trial >= first && trial < end(); }
  bool operator==(const TrialRange&) const = default;
  void archive(Archive& io) { io(first, count); }
};

/// The number of rows that one record of one trial has.
struct RowCount {
  std::size_t trial = 0;
  std::string record;
  std::size_t rows = 0;

  void archive(Archive& io) { io(trial, record, rows); }
};

/// A trial in flight.
struct SavedTrial {
  std::uint64_t key = 0;  ///< Study::key of its point
  std::size_t trial = 0;
  double progress = 0;              ///< TrialBatch::progress
  Bytes state;                      ///< TrialBatch::save
  std::vector<RowCount> rows;       ///< RecordSink::flush, called after TrialBatch::save
  std::uint32_t state_version = 1;  ///< see latest_state_version

  void archive(Archive& io) {
    io(key, trial, progress, state, rows);
    if (!io.is_reading() || !io.is_exhausted()) io(state_version);  // release 1 ends before it
  }
};

struct FinishedTrials {
  std::uint64_t key = 0;
  TrialTable trials;
  std::vector<RowCount> rows;

  void archive(Archive& io) { io(key, trials, rows); }
};

/// Consecutive rows of one record of one trial.
struct Chunk {
  std::uint64_t key = 0;
  std::size_t trial = 0;
  std::string record;
  std::size_t first_row = 0;
  std::size_t width = 0;
  std::vector<double> values;  ///< [row][width]

  [[nodiscard]] std::size_t rows() const { return values.empty() ? 0 : values.size() / width; }
  void archive(Archive& io) { io(key, trial, record, first_row, width, values); }
};

/// The place of a frame in the log or the snapshot of one rank in one launch. Later work compares greater.
struct FramePlace {
  std::uint32_t launch = 0;
  std::uint32_t rank = 0;
  std::uint64_t offset = 0;
  std::uint32_t origin = launch;  ///< the launch that did the work; for a frame in a pack, an earlier one

  bool operator==(const FramePlace&) const = default;
  std::strong_ordering operator<=>(const FramePlace& other) const {
    return std::tie(origin, launch, rank, offset) <=> std::tie(other.origin, other.launch, other.rank, other.offset);
  }
  void archive(Archive& io) { io(launch, rank, offset, origin); }
};

/// Says where finished trials lie, in a few dozen bytes.
struct Receipt {
  std::uint64_t key = 0;
  TrialRange trials;
  FramePlace place;

  void archive(Archive& io) { io(key, trials, place); }
};

}  // namespace stochres

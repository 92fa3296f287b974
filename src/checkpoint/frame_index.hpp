// What a scan keeps of each intact frame.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "checkpoint/entries.hpp"
#include "checkpoint/manifest.hpp"
#include "core/hash.hpp"
#include "parallel/world.hpp"

namespace stochres {

inline std::uint64_t record_hash(std::string_view name) { return hash64(name); }

struct FrameIndex {
  struct Finished {
    Receipt receipt;
    std::vector<RowCount> rows;
    void archive(Archive& io) { io(receipt, rows); }
  };
  struct Rows {
    std::uint64_t key = 0;
    std::size_t trial = 0;
    std::uint64_t record = 0;  ///< record_hash
    std::size_t first_row = 0;
    std::size_t rows = 0;
    FramePlace place;
    void archive(Archive& io) { io(key, trial, record, first_row, rows, place); }
  };
  struct Saved {
    SavedTrial trial;  ///< without its state
    FramePlace place;
    void archive(Archive& io) { io(trial, place); }
  };

  std::vector<Finished> finished;
  std::vector<Rows> chunks;
  std::vector<Saved> saved;
  std::vector<std::string> damage;
};

std::string damage_message(const std::string& path, std::size_t places);

enum class Snapshots : bool { read, skipped };

/// Each rank reads some of the files, and all get the whole index; or nothing, if any was asked to stop. Collective.
std::optional<FrameIndex> index_frames(const World& world, const std::string& folder, const StopCheck& stop,
                                       Snapshots snapshots = Snapshots::read);

}  // namespace stochres

// The names of the files in FILE.checkpoint/.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "checkpoint/entries.hpp"

namespace stochres {

inline std::string checkpoint_folder(const std::string& output) { return output + ".checkpoint"; }
inline std::string lock_path(const std::string& folder) { return folder + "/lock"; }
inline std::string manifest_path(const std::string& folder) { return folder + "/manifest"; }
inline std::string progress_path(const std::string& folder) { return folder + "/progress"; }
inline std::string stall_path(const std::string& folder) { return folder + "/stalled"; }
inline std::string draft_path(const std::string& path) { return path + ".tmp"; }
std::string log_path(const std::string& folder, FramePlace place);
std::string snapshot_path(const std::string& folder, FramePlace place);

/// A log or a snapshot.
struct WorkFile {
  FramePlace start;
  bool is_snapshot = false;

  [[nodiscard]] std::string path(const std::string& folder) const {
    return is_snapshot ? snapshot_path(folder, start) : log_path(folder, start);
  }
  void archive(Archive& io) { io(start, is_snapshot); }
};

/// In the order of their names.
std::vector<WorkFile> list_work(const std::string& folder);

/// Removes what a killed launch left under temporary names.
void remove_drafts(const std::string& folder);
/// Removes all but the lock.
void empty_folder(const std::string& folder);

}  // namespace stochres

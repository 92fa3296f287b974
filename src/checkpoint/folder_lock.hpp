#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "core/file.hpp"

namespace stochres {

/// Throws IoError unless `output` is, or can become, a regular file in a folder that can be written.
void require_writable(const std::string& output);
[[noreturn]] void refuse_second_run(const std::string& output);

/// Keeps a second run out of a checkpoint. The kernel holds the lock, so it ends with the process however that dies.
/// Where locks do not reach, Checkpoint looks at the progress notes.
class FolderLock {
 public:
  /// Creates the checkpoint's folder. Throws IoError if `output` cannot be written, InputError if the lock is taken.
  explicit FolderLock(const std::string& output);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  /// Removes the folder too if it is empty.
  ~FolderLock();

  enum class State : std::int8_t { free, held, unknown };
  /// Unknown on a file system without locks, or without the lock's file.
  static State state(const std::string& folder);

 private:
  bool try_to_take(const std::string& output);

  std::string folder_;
  std::optional<File> file_;
};

}  // namespace stochres

#pragma once

#include <optional>
#include <string>

#include "checkpoint/file.hpp"

namespace stochres {

/// Keeps a second run out of a checkpoint. The kernel holds the lock, so it ends with the process however that dies.
/// On a file system without locks nothing is refused.
class FolderLock {
 public:
  /// Creates the checkpoint's folder. Throws IoError if `output` cannot be written, InputError if the lock is taken.
  explicit FolderLock(const std::string& output);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  /// Removes the folder too if it is empty.
  ~FolderLock();

  static bool is_held(const std::string& folder);

 private:
  bool try_to_take(const std::string& output);

  std::string folder_;
  std::optional<File> file_;
};

}  // namespace stochres

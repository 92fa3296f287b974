// POSIX files. Every failure is an IoError that names the file and the cause.
#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace stochres {

/// Throws "cannot <action> <path>: <what errno says>".
[[noreturn]] void throw_errno(const char* action, const std::string& path);

class File {
 public:
  /// `flags` are those of open(2).
  File(std::string path, int flags);
  struct Unnamed {
    std::string folder;
  };
  /// A new file for reading and writing. It ends with this object, or with the process however that dies.
  explicit File(const Unnamed& place);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] std::uint64_t size() const;

  /// Returns the number of bytes read, which is short only at the end of the file.
  std::size_t read(std::uint64_t offset, std::span<char> into) const;
  void write(std::uint64_t offset, std::span<const char> bytes) const;
  void sync() const;
  /// Whether its file system has locks. A shared one may then be held until the file is closed.
  [[nodiscard]] bool can_be_locked() const;
  /// Claims disk space for the holes in the file, where the file system can.
  void reserve() const;

 private:
  std::string path_;
  int descriptor_;
};

/// The folder that holds `path`.
std::string parent_of(const std::string& path);
void sync_folder(const std::string& folder);
/// Replaces `to` in one step that outlives a loss of power. `from` must have been synced.
void rename_durably(const std::string& from, const std::string& to);
/// A file that is not there is no error.
void remove_file(const std::string& path);

}  // namespace stochres

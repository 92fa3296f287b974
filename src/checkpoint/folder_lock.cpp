#include "checkpoint/folder_lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>

#include "checkpoint/folder.hpp"
#include "core/stopwatch.hpp"
#include "parallel/pause.hpp"

namespace stochres {
namespace {

/// Seconds. The ranks of a launcher that was killed take about one to notice and end.
constexpr double lock_patience = 2;

struct flock whole_file(short type) {
  return {.l_type = type, .l_whence = SEEK_SET};
}

bool is_still_named(const File& file) {
  struct stat opened {};
  struct stat named {};
  return fstat(file.descriptor(), &opened) == 0 && stat(file.path().c_str(), &named) == 0 &&
         opened.st_ino == named.st_ino;
}

}  // namespace

void require_writable(const std::string& output) {
  struct stat facts {};
  if (std::filesystem::path(output).filename().empty() ||
      (stat(output.c_str(), &facts) == 0 && !S_ISREG(facts.st_mode))) {
    throw IoError(fmt::format("cannot write {}: it is not a regular file", output));
  }
  if (access((parent_of(output) + "/").c_str(), W_OK | X_OK) != 0) throw_errno("write", output);
}

void refuse_second_run(const std::string& output) {
  throw InputError(fmt::format("another run is writing {}; let it end, or choose another file with -o", output));
}

FolderLock::FolderLock(const std::string& output) : folder_(checkpoint_folder(output)) {
  require_writable(output);
  const Stopwatch watch;
  for (const Pause pause; !try_to_take(output); pause()) {
    if (watch.seconds() > lock_patience) refuse_second_run(output);
  }
}

bool FolderLock::try_to_take(const std::string& output) {
  if (mkdir(folder_.c_str(), 0777) != 0 && errno != EEXIST) throw_errno("write", output);
  if (access((folder_ + "/").c_str(), W_OK | X_OK) != 0) throw_errno("write", folder_);
  const File& file = file_.emplace(lock_path(folder_), O_RDWR | O_CREAT);
  struct flock request = whole_file(F_WRLCK);
  if (fcntl(file.descriptor(), F_OFD_SETLK, &request) != 0 && (errno == EAGAIN || errno == EACCES)) return false;
  return is_still_named(file);  // a run that was just ending may have removed it
}

FolderLock::~FolderLock() {
  std::error_code ignored;  // a folder with work in it stays, and so may a lock that nobody holds
  std::filesystem::remove(lock_path(folder_), ignored);
  file_.reset();
  // A network file system renames a file that is removed while open, and lets go of it soon after it is closed.
  const auto has_only_leftovers = [&] {
    return std::ranges::all_of(std::filesystem::directory_iterator(folder_, ignored),
                               [](const auto& entry) { return entry.path().filename().string().starts_with('.'); });
  };
  const Stopwatch watch;
  for (const Pause pause; rmdir(folder_.c_str()) != 0 && errno != ENOENT; pause()) {
    if (watch.seconds() > lock_patience || !has_only_leftovers()) break;
  }
}

FolderLock::State FolderLock::state(const std::string& folder) {
  try {
    const File file(lock_path(folder), O_RDONLY);
    struct flock request = whole_file(F_RDLCK);
    if (fcntl(file.descriptor(), F_OFD_GETLK, &request) != 0) return State::unknown;
    return request.l_type == F_UNLCK ? State::free : State::held;
  } catch (const IoError&) {
    return State::unknown;
  }
}

}  // namespace stochres

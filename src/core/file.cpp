#include "core/file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <system_error>

#include "core/error.hpp"

namespace stochres {
namespace {

/// The stop signals interrupt system calls.
template <class Call>
auto uninterrupted(Call call) {
  auto result = call();
  while (result < 0 && errno == EINTR) result = call();
  return result;
}

}  // namespace

void throw_errno(const char* action, const std::string& path) {
  throw IoError(fmt::format("cannot {} {}: {}", action, path, std::generic_category().message(errno)));
}

File::File(std::string path, int flags)
    : path_(std::move(path)), descriptor_(uninterrupted([&] { return open(path_.c_str(), flags | O_CLOEXEC, 0666); })) {
  if (descriptor_ < 0) throw_errno((flags & O_ACCMODE) == O_RDONLY ? "read" : "write", path_);
}

File::File(const Unnamed& place)
    : path_(place.folder + "/scratch.tmp.XXXXXX"), descriptor_(mkostemp(path_.data(), O_CLOEXEC)) {
  if (descriptor_ < 0) throw_errno("write", path_);
  unlink(path_.c_str());
}

// Whatever matters has been synced, and sync() reports the errors that close() could.
File::~File() { close(descriptor_); }

std::uint64_t File::size() const {
  struct stat facts {};
  if (fstat(descriptor_, &facts) != 0) throw_errno("read", path_);
  return facts.st_size;
}

std::size_t File::read(std::uint64_t offset, std::span<char> into) const {
  std::size_t done = 0;
  while (done < into.size()) {
    const ssize_t count = uninterrupted(
        [&] { return pread(descriptor_, into.data() + done, into.size() - done, static_cast<off_t>(offset + done)); });
    if (count < 0) throw_errno("read", path_);
    if (count == 0) break;
    done += count;
  }
  return done;
}

void File::write(std::uint64_t offset, std::span<const char> bytes) const {
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t count = uninterrupted([&] {
      return pwrite(descriptor_, bytes.data() + done, bytes.size() - done, static_cast<off_t>(offset + done));
    });
    if (count < 0) throw_errno("write", path_);
    done += count;
  }
}

void File::sync() const {
  // Some file systems cannot sync a folder, and say so with EINVAL.
  if (uninterrupted([&] { return fsync(descriptor_); }) != 0 && errno != EINVAL) throw_errno("write", path_);
}

bool File::can_be_locked() const {
  struct flock request {};
  request.l_type = F_RDLCK;
  return fcntl(descriptor_, F_OFD_SETLK, &request) == 0 || errno == EAGAIN || errno == EACCES;
}

void File::reserve() const {
  const auto bytes = static_cast<off_t>(size());
  if (uninterrupted([&] { return fallocate(descriptor_, 0, 0, bytes); }) == 0) return;
  if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG) throw_errno("write", path_);
}

std::string parent_of(const std::string& path) {
  const std::string parent = std::filesystem::path(path).parent_path();
  return parent.empty() ? "." : parent;
}

void sync_folder(const std::string& folder) { File(folder, O_RDONLY | O_DIRECTORY).sync(); }

void rename_durably(const std::string& from, const std::string& to) {
  if (std::rename(from.c_str(), to.c_str()) != 0) throw_errno("write", to);
  sync_folder(parent_of(to));
}

void remove_file(const std::string& path) {
  if (unlink(path.c_str()) != 0 && errno != ENOENT) throw_errno("remove", path);
}

}  // namespace stochres

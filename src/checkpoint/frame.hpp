// Every file of a checkpoint is a series of checksummed frames. docs/results.md gives the format.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>

#include "core/archive.hpp"
#include "core/file.hpp"

namespace stochres {

/// Stored in checkpoints: add to the values, never renumber.
enum class FrameKind : std::uint32_t {
  manifest = 1,
  progress = 2,
  finished = 3,
  chunk = 4,
  saved_trial = 5,
  origin = 6
};

struct Frame {
  FrameKind kind{};
  Bytes payload;
  std::uint64_t end = 0;  ///< the offset behind it
};

/// The intact frame that starts at `offset`, if there is one.
std::optional<Frame> read_frame(const File& file, std::uint64_t offset);

/// Visits the intact frames and their offsets until `visit` returns false. Returns the number of damaged stretches.
std::size_t scan_frames(const File& file, const std::function<bool(const Frame&, std::uint64_t)>& visit);

/// Creates a file and appends to it.
class FrameWriter {
 public:
  explicit FrameWriter(const std::string& path);

  /// Returns the frame's offset.
  std::uint64_t append(FrameKind kind, const Bytes& payload);
  void sync();

 private:
  File file_;
  std::uint64_t end_ = 0;
  std::uint64_t synced_ = 0;
};

/// Writes a file under a temporary name and syncs it, so that `path` is always the old or the new one, whole.
void replace_frames(const std::string& path, const std::function<void(FrameWriter&)>& fill);

/// Reads frames that a scan has found, and keeps a few files open for that.
class FrameReader {
 public:
  /// Throws IoError if the frame is no longer intact.
  Bytes payload(const std::string& path, std::uint64_t offset);
  /// A network file system shows what another node has added only when a file is opened anew.
  void forget(const std::string& path) { open_.erase(path); }

 private:
  std::map<std::string, File> open_;
};

}  // namespace stochres

#include "checkpoint/frame.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "checkpoint/folder.hpp"
#include "core/hash.hpp"

namespace stochres {
namespace {

constexpr std::array<char, 8> frame_magic{'\x89', 'S', 'T', 'O', 'C', 'H', 'R', '\n'};

struct FrameHeader {
  std::array<char, 8> magic = frame_magic;
  std::uint64_t length = 0;
  std::uint64_t checksum = 0;
  FrameKind kind{};
  std::uint32_t seal = 0;  ///< checks the members above, so that a damaged length is never acted on

  [[nodiscard]] std::uint32_t proper_seal() const {
    const auto bytes = std::bit_cast<std::array<char, sizeof(FrameHeader)>>(*this);
    return static_cast<std::uint32_t>(hash64(std::span(bytes).first(sizeof(FrameHeader) - sizeof seal)));
  }
};
using HeaderBytes = std::array<char, 32>;

/// The offset of the first magic number from `offset` on, or the size of the file.
std::uint64_t find_magic(const File& file, std::uint64_t offset) {
  Bytes block(std::size_t{1} << 16U);
  for (;; offset += block.size() - frame_magic.size()) {
    const std::span<char> read(block.data(), file.read(offset, block));
    const auto found = std::search(read.begin(), read.end(), frame_magic.begin(), frame_magic.end());
    if (found != read.end() || read.size() < block.size()) return offset + (found - read.begin());
  }
}

}  // namespace

std::optional<Frame> read_frame(const File& file, std::uint64_t offset) {
  HeaderBytes bytes{};
  if (file.read(offset, bytes) != bytes.size()) return {};
  const auto header = std::bit_cast<FrameHeader>(bytes);
  if (header.magic != frame_magic || header.seal != header.proper_seal()) return {};
  Frame frame{header.kind, Bytes(header.length), offset + bytes.size() + header.length};
  if (file.read(offset + bytes.size(), frame.payload) != header.length) return {};
  if (hash64(frame.payload) != header.checksum) return {};
  return frame;
}

std::size_t scan_frames(const File& file, const std::function<bool(const Frame&, std::uint64_t)>& visit) {
  const std::uint64_t size = file.size();
  std::size_t damaged = 0;
  for (std::uint64_t offset = 0; offset < size;) {
    if (const std::optional<Frame> frame = read_frame(file, offset)) {
      if (!visit(*frame, offset)) break;
      offset = frame->end;
    } else {
      ++damaged;
      offset = find_magic(file, offset + 1);
    }
  }
  return damaged;
}

FrameWriter::FrameWriter(const std::string& path) : file_(path, O_WRONLY | O_CREAT | O_TRUNC) {}

std::uint64_t FrameWriter::append(FrameKind kind, const Bytes& payload) {
  FrameHeader header{.length = payload.size(), .checksum = hash64(payload), .kind = kind};
  header.seal = header.proper_seal();
  Bytes frame = to_bytes(std::bit_cast<HeaderBytes>(header));
  frame.insert(frame.end(), payload.begin(), payload.end());
  try {
    file_.write(end_, frame);
  } catch (const IoError&) {
    std::error_code ignored;  // a partial frame that stays is found by the next scan
    std::filesystem::resize_file(file_.path(), end_, ignored);
    throw;
  }
  return std::exchange(end_, end_ + frame.size());
}

void FrameWriter::sync() {
  if (synced_ == end_) return;
  file_.sync();
  if (synced_ == 0) sync_folder(parent_of(file_.path()));
  synced_ = end_;
}

void replace_frames(const std::string& path, const std::function<void(FrameWriter&)>& fill) {
  const std::string draft = draft_path(path);
  try {
    FrameWriter writer(draft);
    fill(writer);
    writer.sync();
  } catch (...) {
    remove_file(draft);
    throw;
  }
  rename_durably(draft, path);
}

Bytes FrameReader::payload(const std::string& path, std::uint64_t offset) {
  constexpr std::size_t most_open = 64;
  if (open_.size() >= most_open && !open_.contains(path)) open_.clear();
  std::optional<Frame> frame = read_frame(open_.try_emplace(path, path, O_RDONLY).first->second, offset);
  if (!frame) throw IoError(fmt::format("{} is damaged at byte {}; run again to compute what was lost", path, offset));
  return std::move(frame->payload);
}

}  // namespace stochres

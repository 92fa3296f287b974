#include "checkpoint/packing.hpp"

#include <fcntl.h>

#include <filesystem>

#include "checkpoint/frame.hpp"
#include "checkpoint/frame_index.hpp"
#include "parallel/sharing.hpp"

namespace stochres {
namespace {

/// A file of this size is never copied again. There are thus few copies, and the ranks still share the reading.
constexpr std::uintmax_t full_bytes = std::uintmax_t{256} << 20U;
constexpr std::size_t most_sources = 64;

using Sources = std::vector<WorkFile>;

std::vector<Sources> plan_packs(const std::string& folder, const std::vector<WorkFile>& files) {
  std::vector<Sources> packs(1);
  std::uintmax_t filled = 0;
  for (const WorkFile& file : files) {
    std::error_code as_if_full;
    const std::uintmax_t bytes = std::filesystem::file_size(file.path(folder), as_if_full);
    if (bytes >= full_bytes) continue;
    if (filled >= full_bytes || packs.back().size() == most_sources) {
      packs.emplace_back();
      filled = 0;
    }
    packs.back().push_back(file);
    filled += bytes;
  }
  std::erase_if(packs, [](const Sources& sources) { return sources.size() < 2; });
  return packs;
}

struct Stopped {};

void copy_frames(const std::string& path, FramePlace start, const Packing& packing, const StopCheck& stop,
                 FrameWriter& pack, std::vector<std::string>& messages) {
  pack.append(FrameKind::origin, to_bytes(start.launch));
  const std::size_t damaged = scan_frames(File(path, O_RDONLY), [&](const Frame& frame, std::uint64_t offset) {
    if (stop()) throw Stopped();
    if (packing.keeps({start.launch, start.rank, offset})) pack.append(frame.kind, frame.payload);
    return true;
  });
  if (damaged > 0) messages.push_back(damage_message(path, damaged));
}

}  // namespace

std::vector<std::string> pack_files(const World& world, const std::string& folder, const Packing& packing,
                                    const StopCheck& stop) {
  const std::vector<Sources> packs = world.from_master([&] { return plan_packs(folder, packing.files); });
  std::vector<std::string> messages;
  for (std::size_t i = world.rank(); i < packs.size(); i += world.size()) {
    const WorkFile pack{{packing.launch, static_cast<std::uint32_t>(i)}, packs[i].front().is_snapshot};
    try {
      replace_frames(pack.path(folder), [&](FrameWriter& writer) {
        for (const WorkFile& file : packs[i])
          copy_frames(file.path(folder), file.start, packing, stop, writer, messages);
      });
      for (const WorkFile& file : packs[i]) remove_file(file.path(folder));
    } catch (const Stopped&) {
      break;
    } catch (const IoError& error) {
      messages.push_back(std::string("the files of earlier launches stay apart: ") + error.what());
      break;
    }
  }
  return joined(world, messages);
}

}  // namespace stochres

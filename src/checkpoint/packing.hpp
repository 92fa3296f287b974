// Joins the small files of earlier launches, so that their number does not grow with the restarts.
// A pack is synced under a temporary name and renamed before its sources are removed. A kill thus leaves every frame
// at least once, and a frame that is there twice does no harm.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "checkpoint/folder.hpp"
#include "checkpoint/manifest.hpp"
#include "parallel/world.hpp"

namespace stochres {

struct Packing {
  std::vector<WorkFile> files;  ///< all logs or all snapshots; on rank 0
  std::uint32_t launch = 0;     ///< a number that no file has; it names the packs
  std::function<bool(FramePlace)> keeps;
};

/// Collective. Returns sentences for the user, on damage that was left out and on packs that could not be written.
std::vector<std::string> pack_files(const World& world, const std::string& folder, const Packing& packing,
                                    const StopCheck& stop);

}  // namespace stochres

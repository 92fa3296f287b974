#include "checkpoint/shared_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <filesystem>
#include <random>
#include <thread>

#include "checkpoint/folder.hpp"
#include "core/file.hpp"
#include "core/stopwatch.hpp"
#include "core/text.hpp"
#include "parallel/sharing.hpp"

namespace stochres {
namespace {

namespace fs = std::filesystem;

/// Seconds that a network file system gets to show a new file on another node.
constexpr double visibility_patience = 5;

struct Outsider {
  int rank = 0;
  std::string host;
  std::string cause;

  void archive(Archive& io) { io(rank, host, cause); }
};

/// Empty if there is none.
std::string obstacle(const std::string& folder, const std::string& probe) {
  std::error_code ignored;
  const std::string parent = fs::absolute(parent_of(folder), ignored).lexically_normal();
  const auto cause = [] { return std::generic_category().message(errno); };
  // Opening a folder makes NFS forget that a name in it was missing.
  for (const std::string& each : {parent, folder}) [[maybe_unused]] const fs::directory_iterator opened(each, ignored);
  if (access(parent.c_str(), X_OK) != 0) return fmt::format("cannot enter {}: {}", parent, cause());
  if (access(probe.c_str(), F_OK) != 0 && errno == ENOENT)
    return fmt::format("does not see rank 0's files in {}", parent);
  if (access(folder.c_str(), W_OK | X_OK) != 0) return fmt::format("cannot write into {}: {}", parent, cause());
  return "";
}

std::string refusal(const std::vector<Outsider>& outsiders) {
  constexpr std::size_t most_named = 8;
  std::vector<std::string> hosts;
  for (const Outsider& each : outsiders) {
    if (hosts.size() <= most_named && std::ranges::count(hosts, each.host) == 0) hosts.push_back(each.host);
  }
  if (hosts.size() > most_named) hosts.back() = "...";
  const auto& [rank, host, cause] = outsiders.front();
  const std::string others =
      outsiders.size() == 1 ? "" : fmt::format(" ({} ranks fail so, on {})", outsiders.size(), join(hosts));
  return fmt::format("rank {} on {} {}{}\nPut the output on a file system that all nodes share.", rank, host, cause,
                     others);
}

}  // namespace

void require_shared(const World& world, const std::string& folder) {
  if (world.size() == 1) return;
  const std::string name = world.from_master([&] {
    std::random_device random;
    std::string chosen = draft_path(fmt::format("probe-{:08x}{:08x}", random(), random()));
    const File file(folder + "/" + chosen, O_WRONLY | O_CREAT | O_EXCL);
    return chosen;
  });
  const std::string probe = folder + "/" + name;
  std::string cause = obstacle(folder, probe);
  for (const Stopwatch watch; !cause.empty() && watch.seconds() < visibility_patience;
       cause = obstacle(folder, probe)) {
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
  }
  std::vector<Outsider> own;
  if (!cause.empty()) own.push_back({world.rank(), host_name(), cause});
  const std::vector<Outsider> outsiders = joined(world, own);
  on_master(world, [&] { remove_file(probe); });
  if (!outsiders.empty()) throw IoError(refusal(outsiders));
}

}  // namespace stochres

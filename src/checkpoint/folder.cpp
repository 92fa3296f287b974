#include "checkpoint/folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <filesystem>

#include "core/file.hpp"
#include "core/text.hpp"

namespace stochres {
namespace {

std::vector<std::string> names_in(const std::string& folder) {
  std::vector<std::string> names;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
    names.push_back(entry->path().filename());
  }
  if (error) throw IoError(fmt::format("cannot read {}: {}", folder, error.message()));
  std::ranges::sort(names);
  return names;
}

std::uint32_t leading_number(const std::string& text) {
  std::uint32_t number = 0;
  return std::from_chars(text.data(), text.data() + text.size(), number).ec == std::errc{} ? number : 0;
}

}  // namespace

std::string log_path(const std::string& folder, FramePlace place) {
  return fmt::format("{}/log-{:04}-{:05}", folder, place.launch, place.rank);
}

std::string snapshot_path(const std::string& folder, FramePlace place) {
  return fmt::format("{}/state-{:04}-{:05}", folder, place.launch, place.rank);
}

std::vector<WorkFile> list_work(const std::string& folder) {
  std::vector<WorkFile> files;
  for (const std::string& name : names_in(folder)) {
    const std::vector<std::string> parts = split(name, '-');
    if (parts.size() != 3) continue;
    const WorkFile file{{leading_number(parts[1]), leading_number(parts[2])}, parts[0] == "state"};
    if (file.path("").substr(1) == name) files.push_back(file);
  }
  return files;
}

void remove_drafts(const std::string& folder) {
  for (const std::string& name : names_in(folder)) {
    // Open MPI keeps files of its own beside an open result, such as result.tmp.data.1, and a kill leaves them.
    if (name.find(draft_path("")) != std::string::npos) remove_file(fmt::format("{}/{}", folder, name));
  }
}

void empty_folder(const std::string& folder) {
  // The manifest goes last: work without one would look damaged if this is cut short.
  for (const WorkFile& file : list_work(folder)) remove_file(file.path(folder));
  remove_drafts(folder);
  remove_file(stall_path(folder));
  remove_file(progress_path(folder));
  remove_file(manifest_path(folder));
}

}  // namespace stochres

#include "store/result_reader.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "checkpoint/folder.hpp"
#include "core/file.hpp"
#include "core/text.hpp"
#include "store/dataset.hpp"
#include "store/result_file.hpp"

namespace stochres {
namespace {

void require_readable(const std::string& path) {
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored) && std::filesystem::exists(checkpoint_folder(path), ignored)) {
    throw InputError(fmt::format(
        "{0} is not finished; `stochres status {0}` shows how far it is, and `stochres peek {0}` what it has", path));
  }
  try {
    std::array<char, 1> byte{};
    File(path, O_RDONLY | O_NONBLOCK).read(0, byte);
  } catch (const IoError& error) {
    throw InputError(error.what());
  }
}

Handle open_result(const std::string& path) {
  require_readable(path);
  const Handle access = file_access();
  if (H5Fis_hdf5(path.c_str()) <= 0) throw InputError(path + " is not a stochres result: it is no HDF5 file");
  Handle file(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access));
  if (!has_attribute(file, "format_version")) throw InputError(path + " is an HDF5 file, but not a stochres result");
  if (const std::int64_t version = integer_of(file, "format_version"); version > format_version) {
    throw InputError(fmt::format("{} has format version {}, and this stochres reads up to {}; use a newer stochres",
                                 path, version, format_version));
  }
  return file;
}

template <class Code>
std::size_t count_status(const Dataset& statuses, Code status) {
  std::size_t count = 0;
  for (std::size_t first = 0; first < statuses.size(); first += piece_values) {
    const std::vector<double> codes = statuses.numbers(first, std::min(piece_values, statuses.size() - first));
    count += std::ranges::count(codes, static_cast<int>(status));
  }
  return count;
}

/// How often each word of a dataset of codes occurs. Empty if there is no such dataset.
std::string tally_text(hid_t file, const std::string& path) {
  if (!has_object(file, path)) return {};
  const Dataset codes(file, path);
  const std::vector<std::string> words = words_of(codes.id(), "flag_meanings");
  std::vector<std::string> parts;
  for (std::size_t code = 0; code < words.size(); ++code) {
    if (const std::size_t count = count_status(codes, code)) parts.push_back(fmt::format("{} {}", count, words[code]));
  }
  return join(parts);
}

}  // namespace

void with_result(const std::string& path, const std::function<void(hid_t file)>& action) {
  try {
    action(open_result(path));
  } catch (const HdfError& error) {
    throw InputError(fmt::format("{} is truncated, damaged or not a stochres result ({})", path, error.what()));
  }
}

ResultInfo read_result_info(const std::string& path) {
  ResultInfo info;
  with_result(path, [&](hid_t file) {
    info = {.manifest = read_manifest(file),
            .title = text_of(file, "title"),
            .points = Dataset(file, "status").size(),
            .targets = tally_text(file, "target"),
            .optima = tally_text(file, "optimum/flag"),
            .is_partial = has_attribute(file, "partial")};
    for (const std::string result_group : {"", "optimum/points"}) {
      if (!result_group.empty() && !has_object(file, result_group)) continue;
      const Dataset points(file, inside(result_group, "status"));
      const Dataset trials(file, inside(result_group, "trials/status"));
      (result_group.empty() ? info.trials : info.search_trials) = trials.size() - count_status(trials, Status::absent);
      if (info.manifest.revision > 1 && has_object(file, inside(result_group, "warnings")))
        info.warnings += Dataset(file, inside(result_group, "warnings/point")).size();
      info.absent += count_status(points, Status::absent);
      info.diverged += count_status(points, Status::diverged);
      info.not_converged += count_status(points, Status::not_converged);
    }
  });
  return info;
}

Warnings read_study_warnings(const std::string& path) {
  Warnings warnings;
  with_result(path, [&](hid_t file) {
    for (const auto& [point, warning] : read_warning_list(file, "")) {
      if (point == PointWarning::whole_study) warnings.push_back(warning);
    }
  });
  return warnings;
}

bool is_partial_result(const std::string& path) {
  bool is_partial = false;
  with_result(path, [&](hid_t file) { is_partial = has_attribute(file, "partial"); });
  return is_partial;
}

Manifest read_result_manifest(const std::string& path) {
  Manifest manifest;
  with_result(path, [&](hid_t file) { manifest = read_manifest(file); });
  return manifest;
}

}  // namespace stochres

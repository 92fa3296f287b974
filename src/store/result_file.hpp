#pragma once

#include <functional>
#include <string>
#include <vector>

#include "store/hdf.hpp"
#include "store/result_writer.hpp"

namespace stochres {

/// Opens a result and lends it to `action`. Whatever is wrong with the file, then or later, becomes an InputError.
void with_result(const std::string& path, const std::function<void(hid_t file)>& action);

void write_header(hid_t file, const ResultHeader& header);
void write_launches(hid_t file, const std::vector<LaunchRecord>& launches);
Manifest read_manifest(hid_t file);

/// The list `warnings` of a group.
void write_warning_list(hid_t file, const std::string& group, const std::vector<PointWarning>& warnings);
/// Empty for a result of release 1, which has none.
std::vector<PointWarning> read_warning_list(hid_t file, const std::string& group);

}  // namespace stochres

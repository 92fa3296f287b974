// What a result says of its origin: the attributes of the root, /inputs and /run.
#pragma once

#include <vector>

#include "store/hdf.hpp"
#include "store/result_writer.hpp"

namespace stochres {

void write_header(hid_t file, const ResultHeader& header);
void write_launches(hid_t file, const std::vector<Launch>& launches);
Manifest read_manifest(hid_t file);

}  // namespace stochres

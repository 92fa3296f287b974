#pragma once

#include <functional>
#include <string>

#include "store/hdf.hpp"

namespace stochres {

/// Opens a result and lends it to `action`. Whatever is wrong with the file, then or later, becomes an InputError.
void with_result(const std::string& path, const std::function<void(hid_t file)>& action);

}  // namespace stochres

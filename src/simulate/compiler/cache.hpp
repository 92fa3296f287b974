// The user's folder of compiled models, which any number of trials can share. Failures are IoErrors.
#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "simulate/compiler/compiler.hpp"

namespace stochres {

/// Takes a message before each compilation, which lasts seconds.
using Announce = std::function<void(const std::string&)>;

/// The path of a library that is whole. It is compiled if the cache lacks it, or holds a damaged one.
std::filesystem::path cached_library(const Compilation& compilation, const Announce& announce = {});

/// The address of a symbol in that library, which stays loaded while the program runs.
const void* load_symbol(const Compilation& compilation, const char* symbol, const Announce& announce = {});

}  // namespace stochres

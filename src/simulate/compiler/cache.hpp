// The user's folder of compiled models, which any number of trials can share. Failures are IoErrors.
#pragma once

#include <filesystem>

#include "simulate/compiler/compiler.hpp"

namespace stochres {

bool is_cached(const Compilation& compilation);
/// The path of a library that is whole. It is compiled if the cache lacks it, or holds a damaged one.
std::filesystem::path cached_library(const Compilation& compilation);

/// The address of a symbol in that library, which stays loaded while the program runs.
const void* load_symbol(const Compilation& compilation, const char* symbol);

}  // namespace stochres

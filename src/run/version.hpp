#pragma once

#include <string>

namespace stochres {

std::string program_version();
/// "unknown" for a build outside git.
std::string program_commit();
/// The compiler and the libraries, with their versions.
std::string toolchain_text();
/// What `stochres --version` prints.
std::string version_text();

}  // namespace stochres

#pragma once

#include <string>

namespace stochres {

std::string program_version();
/// "unknown" for a build outside git.
std::string program_commit();
/// What `stochres --version` prints.
std::string version_text();

}  // namespace stochres

#pragma once

#include <string>
#include <vector>

namespace stochres {

/// Runs a program without a shell, with its output in the file `log`. Returns nothing if it succeeded, and else what
/// happened, such as "exited with status 1".
std::string run_process(std::vector<std::string> command, const std::string& log);

}  // namespace stochres

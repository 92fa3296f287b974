// The result of an unfinished study as it stands. It only reads the checkpoint, and takes no lock.
#pragma once

#include <string>

#include "parallel/world.hpp"

namespace stochres {

/// Collective. Writes the finished trials of the study of `output` to `partial`, and returns a sentence for the user.
/// Throws InputError if there is no such study, or if `partial` is anything but an earlier partial result.
std::string peek(const World& world, const std::string& output, const std::string& partial);

}  // namespace stochres

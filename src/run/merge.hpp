#pragma once

#include <string>
#include <vector>

#include "study/study.hpp"

namespace stochres {

/// The study that these files are all the shards of. One InputError names every shard that is missing,
/// doubled or foreign.
Study study_of_shards(const std::vector<std::string>& paths);

}  // namespace stochres

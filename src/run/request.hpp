#pragma once

#include <string>
#include <vector>

#include "checkpoint/manifest.hpp"
#include "core/options.hpp"

namespace stochres {

/// What the command line asks of `run` or `merge`.
struct Request {
  std::string output;
  std::vector<std::string> shards;  ///< the results to merge
  Shard shard;
  double walltime = infinity;     ///< seconds from the start of the process
  double checkpoint_every = 300;  ///< seconds
  bool overwrite = false;
  bool quiet = false;
  bool spreads_first = false;

  [[nodiscard]] bool is_merge() const { return !shards.empty(); }
};

}  // namespace stochres

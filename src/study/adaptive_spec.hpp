// What a deck asks for beyond its grid: `trials.until` and `optimum`. Neither changes the numbers of any trial.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/options.hpp"

namespace stochres {

/// Trials are added to Study::trials until each output has its standard error.
struct Until {
  struct Target {
    std::string output;
    double error = 0;
  };
  std::vector<Target> targets;
  std::size_t most = 0;  ///< trials
};

struct OptimumSpec {
  std::string of;                 ///< an output
  std::vector<std::string> over;  ///< the keys of one axis or two
  bool is_minimum = false;
  double tolerance = infinity;  ///< standard error of the location, as a share of it
  std::size_t most = 0;         ///< trials that the tolerance may ask for at a point
};

struct AdaptiveSpec {
  std::optional<Until> until;
  std::optional<OptimumSpec> optimum;

  /// Whether work is decided in rounds.
  [[nodiscard]] bool any() const { return until || optimum; }
};

}  // namespace stochres

// Stored work whose numbers may come from a fault that has since been corrected. docs/upgrading.md lists the faults.
#pragma once

#include <limits>
#include <string>
#include <vector>

#include "checkpoint/manifest.hpp"

namespace stochres {

struct EarlierFaults {
  std::vector<Correction> corrections;              ///< each key once
  std::uint32_t first_revision = current_revision;  ///< with which the study must go on
};

/// The faults that bear on the stored numbers, or on those that will be added to them. It looks at no more than `most`
/// points, spread over the sweep.
EarlierFaults earlier_faults(const Manifest& manifest, std::size_t most = std::numeric_limits<std::size_t>::max());

/// For a launch that goes on from the work.
std::string going_on_message(const Correction& correction);
/// For a finished result that release 1 wrote, and that stays as it is. A newer one holds its own warnings.
std::vector<std::string> finished_fault_messages(const Manifest& manifest);

}  // namespace stochres

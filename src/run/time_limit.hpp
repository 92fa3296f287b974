#pragma once

#include <optional>

namespace stochres {

/// The seconds for which this process may still compute in its SLURM job: up to the job's end, less a margin for the
/// checkpoint. None outside SLURM, or in a job without a limit.
std::optional<double> seconds_left_in_job();

}  // namespace stochres

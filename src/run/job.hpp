// What SLURM says about the job that this process runs in.
#pragma once

#include <cstddef>
#include <optional>

namespace stochres {

/// The seconds for which this process may still compute: up to the job's end, less a margin for the checkpoint. None
/// outside SLURM, or in a job without a limit. Call it before MPI starts, since some networks do not allow a fork then.
std::optional<double> seconds_left_in_job();

/// On all its nodes. 0 outside SLURM.
std::size_t cpus_of_job();

}  // namespace stochres

// USR1, TERM and INT ask for a stop in good order.
#pragma once

#include <string>

namespace stochres {

/// Call it before MPI starts. A second signal changes nothing: mpirun and SLURM both repeat theirs.
void catch_stop_signals();

/// The first such signal that this process got, or 0.
int stop_signal();

/// Such as "SIGTERM".
std::string signal_name(int number);

}  // namespace stochres

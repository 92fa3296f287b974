// The LAPACK beneath PETSc. A site may put another in its place without a new build, so it is looked up at run time.
#pragma once

#include <string>

namespace stochres {

/// Each core has a rank already, and the number of threads would decide the order of sums.
void keep_lapack_to_one_thread();

/// As much as it tells of its version and of the kernels that it chose for this CPU.
std::string lapack_name();

}  // namespace stochres

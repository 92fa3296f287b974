// The part of a Fourier component that the trials have in common.
#pragma once

#include "core/trials.hpp"

namespace stochres {

/// The mean of z over the trials, for each series in a column, and then averaged over them in size and in angle.
struct CoherentResponse {
  CoherentResponse(const Field& real, const Field& imaginary, Groups groups);

  Estimate size;
  Estimate angle;
  double noise = 0;      ///< the standard error of a series' mean in each direction
  double inflation = 0;  ///< of the size by that noise
};

}  // namespace stochres

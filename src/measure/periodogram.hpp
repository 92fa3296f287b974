#pragma once

#include <span>

namespace stochres {

/// Adds the squared moduli of the Fourier sums of `samples` under a Hann window, from frequency 0 up to half the
/// sampling rate. The window has a mean square of 1. The samples' own mean is removed first.
void add_periodogram(std::span<const double> samples, std::span<double> power);

}  // namespace stochres

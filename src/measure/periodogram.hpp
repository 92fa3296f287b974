#pragma once

#include <span>
#include <vector>

namespace stochres {

/// The weights have a mean square of 1.
std::vector<double> hann_window(std::size_t size);

/// Adds the squared moduli of the Fourier sums of `samples` under a Hann window, from frequency 0 up to half the
/// sampling rate. The samples' own mean is removed first.
void add_periodogram(std::span<const double> samples, std::span<double> power);

}  // namespace stochres

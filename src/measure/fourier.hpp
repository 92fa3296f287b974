// What measures compute with FFTW.
#pragma once

#include <span>
#include <vector>

namespace stochres {

/// The weights have a mean square of 1.
std::vector<double> hann_window(std::size_t size);

/// Adds the squared moduli of the Fourier sums of `samples` under a Hann window, from frequency 0 up to half the
/// sampling rate. The samples' own mean is removed first.
void add_periodogram(std::span<const double> samples, std::span<double> power);

/// Adds, for each lag from 0 on, the sum of block[t] block[t - lag] over all t from the longest lag on.
void add_lagged_products(std::span<const double> block, std::span<double> products);

}  // namespace stochres

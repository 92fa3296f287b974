#include "measure/periodogram.hpp"

#include <fftw3.h>

#include <cmath>
#include <complex>
#include <map>
#include <memory>
#include <numbers>
#include <stdexcept>
#include <vector>

#include "measure/scatter.hpp"

namespace stochres {
namespace {

struct Transform {
  explicit Transform(std::size_t size) : window(hann_window(size)), samples(size), sums(size / 2 + 1) {
    // An estimated plan without vector code is the same on every CPU, and so are its bits.
    plan.reset(fftw_plan_dft_r2c_1d(static_cast<int>(size), samples.data(),
                                    reinterpret_cast<fftw_complex*>(sums.data()),
                                    FFTW_ESTIMATE | FFTW_UNALIGNED | FFTW_NO_SIMD));
    if (!plan) throw std::runtime_error("FFTW made no plan");
  }

  std::vector<double> window;
  std::vector<double> samples;
  std::vector<std::complex<double>> sums;
  std::unique_ptr<fftw_plan_s, decltype(&fftw_destroy_plan)> plan{nullptr, fftw_destroy_plan};
};

/// Planning costs more than a transform. The points of a batch take turns, and may each need a size of their own.
Transform& transform_of(std::size_t size) {
  constexpr std::size_t most_sizes = 64;
  constexpr std::size_t most_samples = 1U << 20U;
  static std::map<std::size_t, Transform> known;
  if (const auto found = known.find(size); found != known.end()) return found->second;
  std::size_t held = size;
  for (const auto& [other, transform] : known) held += other;
  if (held > most_samples || known.size() == most_sizes) known.clear();
  return known.try_emplace(size, size).first->second;
}

}  // namespace

std::vector<double> hann_window(std::size_t size) {
  std::vector<double> window(size);
  for (std::size_t i = 0; i < size; ++i) {
    const double angle = 2 * std::numbers::pi * static_cast<double>(i) / static_cast<double>(size);
    window[i] = (1 - std::cos(angle)) / std::sqrt(1.5);
  }
  return window;
}

void add_periodogram(std::span<const double> samples, std::span<double> power) {
  Transform& transform = transform_of(samples.size());
  const double mean = unit_mean(samples);
  for (std::size_t i = 0; i < samples.size(); ++i) transform.samples[i] = (samples[i] - mean) * transform.window[i];
  fftw_execute(transform.plan.get());
  for (std::size_t k = 0; k < power.size(); ++k) {
    const std::complex<double> sum = transform.sums[k];
    power[k] += sum.real() * sum.real() + sum.imag() * sum.imag();
  }
}

}  // namespace stochres

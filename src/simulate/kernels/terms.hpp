// The sum of the terms of a stimulus. Products are rounded before they are added, as they are without vectors.
#pragma once

#include "simulate/kernels.hpp"
#include "simulate/kernels/pack.hpp"

namespace stochres::HWY_NAMESPACE {

template <class Real>
void add_term(const TermArgs<Real>& args) {
  using T = PackOf<Real, 1>;
  const auto [wave, steps, amplitudes, lanes, is_first, table] = args;
  for (std::size_t lane = 0; lane < lanes; lane += T::lanes) {
    const T amplitude = T::load(amplitudes + lane);
    for (std::size_t step = 0; step < steps; ++step) {
      Real* const sum = table + step * lanes + lane;
      const T product = amplitude * T::all(wave[step]);
      (is_first ? product : T::load(sum) + product).store(sum);
    }
  }
}

}  // namespace stochres::HWY_NAMESPACE

// The stimuli of a batch, step by step.
#pragma once

#include <array>
#include <vector>

#include "simulate/aligned.hpp"
#include "simulate/layout.hpp"
#include "simulate/simulation.hpp"

namespace stochres {

template <class Real>
class Drive {
 public:
  Drive(std::span<const Trial> trials, const BatchSignature& signature, const Layout& layout);

  /// Sets the time and stimulus for the start of a step, or for its end.
  void apply(StepArgs<Real>& args, Step step, bool at_end) {
    const Step offset = step % stretch;
    if (step - offset != first_) fill(step - offset);
    const auto index = static_cast<std::size_t>(offset + (at_end && !jumps_ ? 1 : 0));
    args.time = static_cast<Real>(static_cast<double>(step + (at_end ? 1 : 0)) * dt_);
    if (waves_.size() == 1) {
      args.wave = static_cast<Real>(waves_.front().values[index]);
      args.amplitude = amplitudes_.data();
    } else {
      args.wave = 1;
      args.amplitude = &products_[index * amplitudes_.size()];
    }
  }

 private:
  /// Waveforms are filled in stretches that begin at its multiples, wherever a run was resumed.
  static constexpr Step stretch = 64;

  struct Wave {
    const Waveform* form;
    std::array<double, stretch + 1> values;
  };

  void fill(Step first);

  double dt_;
  bool jumps_;
  Step first_ = -1;
  std::vector<Wave> waves_;
  std::vector<std::size_t> wave_of_;  ///< for each column
  Aligned<Real> amplitudes_;
  Aligned<Real> products_;  ///< [step][column], where the waveforms differ
};

}  // namespace stochres

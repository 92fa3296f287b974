// The stimuli of a batch, stretch by stretch.
#pragma once

#include <array>
#include <map>
#include <vector>

#include "simulate/aligned.hpp"
#include "simulate/layout.hpp"
#include "simulate/simulation.hpp"

namespace stochres {

/// At each step of a stretch, and at its end.
template <class Real>
using Wave = std::array<Real, stretch_steps + 1>;

/// The waveforms of a batch, each evaluated once.
template <class Real>
class Waves {
 public:
  /// The result stays in its place, and the waveform must outlive it.
  const Wave<Real>& add(const Waveform& form);
  /// For the stretch that begins at this step.
  void fill(Step first);

 private:
  struct Entry {
    const Waveform* form;
    Wave<Real> values;
  };

  std::map<Bytes, Entry> entries_;  ///< by identity
};

/// The stimuli of a cohort, as the kernels read them.
template <class Real>
class Drive {
 public:
  /// Points the inputs of each tile at its stimulus.
  Drive(std::span<const Trial> trials, const Layout& layout, Waves<Real>& waves, std::span<TileInputs<Real>> inputs);
  Drive(const Drive&) = delete;
  Drive& operator=(const Drive&) = delete;

  /// After each Waves::fill.
  void fill();

 private:
  /// A tile whose lanes differ in their waveforms has the whole product for its amplitude, and 1 for its wave.
  struct MixedTile {
    std::size_t column;
    Aligned<Real> products;  ///< [step][lane]
  };

  std::size_t lanes_;
  std::vector<const Wave<Real>*> waves_;  ///< for each column
  Aligned<Real> amplitudes_;              ///< likewise
  std::vector<MixedTile> mixed_;
  Wave<Real> ones_;
};

}  // namespace stochres

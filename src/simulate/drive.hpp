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
  Drive(std::span<const Trial> trials, const StimulusSignature& signature, const Layout& layout, const Kernels& kernels,
        Waves<Real>& waves, std::span<TileInputs<Real>> inputs);
  Drive(const Drive&) = delete;
  Drive& operator=(const Drive&) = delete;

  /// After each Waves::fill.
  void fill();

  // StepArgs says what these hold.
  [[nodiscard]] std::size_t end_input() const { return end_input_; }
  [[nodiscard]] TargetedTerms<Real> targeted() const { return {targeted_, masks_.data(), targeted_values_.data()}; }

 private:
  /// One term of the stimulus, in some columns.
  struct Term {
    bool jumps;
    std::vector<const Wave<Real>*> waves;
    Aligned<Real> amplitudes;

    [[nodiscard]] Term cut(std::size_t first, std::size_t columns) const;
    [[nodiscard]] bool has_one_wave(std::size_t first, std::size_t columns) const;
    bool operator<(const Term& other) const;
  };

  static Term term_of(std::span<const Trial> trials, std::size_t index, const Layout& layout, Waves<Real>& waves);
  /// The place of their sum in each lane of the tile that begins at this column.
  const Real* tabulate(std::span<const Term> terms, std::size_t column);
  void add_mask(std::span<const Trial> trials, std::size_t index, const Layout& layout);
  /// So many steps of its waves, from the first on.
  void add(const Term& term, std::size_t first, std::size_t steps, bool is_first, Real* table) const;

  void (*add_term_)(const TermArgs<Real>&);
  std::size_t lanes_;
  std::size_t end_input_;
  std::vector<Term> of_all_;  ///< the terms that drive all units
  /// Wherever one wave times an amplitude will not do: [step][lane]. Tiles with the same stimulus share one.
  std::map<std::vector<Term>, Aligned<Real>> tables_;
  std::vector<Real> ones_;  ///< the wave of a tile that has a table for its amplitude
  std::size_t targeted_ = 0;
  Aligned<Real> masks_;
  std::vector<const Real*> targeted_values_;
};

}  // namespace stochres

// S(t) = amplitude x waveform(t), the same for every unit and trial.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include "core/archive.hpp"
#include "model/clock.hpp"
#include "model/maker.hpp"

namespace stochres {

class Waveform {
 public:
  virtual ~Waveform() = default;
  /// At a time counted in steps, which need not be whole.
  [[nodiscard]] virtual double at(double step) const = 0;
  /// At consecutive steps. It may round otherwise than at() does, but the same arguments give the same bits.
  virtual void fill(Step first, std::span<double> values) const;
  /// Whether it is constant between jumps. Then its value at the start of a step holds for the whole step.
  [[nodiscard]] virtual bool jumps() const { return false; }
  /// Whether it is given at times that lie closer than a step.
  [[nodiscard]] virtual bool has_detail_within_a_step() const { return false; }
  /// Of the samples that it holds on to.
  [[nodiscard]] virtual std::size_t bytes() const { return 0; }
  /// Within one process, waveforms of equal identity have equal values, and a batch evaluates one of them.
  [[nodiscard]] virtual Bytes identity() const = 0;
};

/// A cycle begins at each start + n period, n >= 0.
struct Periodicity {
  double start = 0;
  double period = 0;
  double duty = 1;  ///< of pulses: their width over the period
};

struct Stimulus {
  double amplitude = 1;
  std::shared_ptr<const Waveform> waveform;
  std::optional<Periodicity> periodicity;
  Warnings warnings;

  [[nodiscard]] double at(double step) const { return amplitude * waveform->at(step); }
};

/// What the stimuli of a batch agree in.
struct StimulusSignature {
  bool jumps;

  void archive(Archive& io) { io(jumps); }
};
StimulusSignature signature_of(const Stimulus& stimulus);

using StimulusType = Maker<Stimulus, const Clock&>;

const Catalogue& stimulus_types();

StimulusType aperiodic_type();

StimulusType constant_type();
StimulusType step_type();
StimulusType pulses_type();
StimulusType sine_type();
StimulusType raised_cosine_type();

StimulusType signal_file_type();

}  // namespace stochres

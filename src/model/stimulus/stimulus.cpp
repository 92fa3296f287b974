#include "model/stimulus/stimulus.hpp"

namespace stochres {

void Waveform::fill(Step first, std::span<double> values) const {
  for (double& value : values) value = at(static_cast<double>(first++));
}

StimulusSignature signature_of(const Stimulus& stimulus) {
  const auto& [amplitude, waveform, periodicity, warnings] = stimulus;
  return {waveform->jumps()};
}

const Catalogue& stimulus_types() {
  static const std::vector<StimulusType> types{constant_type(),      step_type(),      pulses_type(),     sine_type(),
                                               raised_cosine_type(), aperiodic_type(), signal_file_type()};
  static const Catalogue catalogue = catalogue_of(types);
  return catalogue;
}

}  // namespace stochres

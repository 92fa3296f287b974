#include "simulate/drive.hpp"

#include <map>

namespace stochres {

template <class Real>
Drive<Real>::Drive(std::span<const Trial> trials, const BatchSignature& signature, const Layout& layout)
    : dt_(signature.clock.dt), jumps_(signature.stimulus.jumps), wave_of_(layout.columns), amplitudes_(layout.columns) {
  std::map<Bytes, std::size_t> known;
  for (std::size_t column = 0; column < trials.size() * layout.width; ++column) {
    const Stimulus& stimulus = system_of(trials[column / layout.width]).stimulus;
    const auto [entry, is_new] = known.try_emplace(stimulus.waveform->identity(), waves_.size());
    if (is_new) waves_.push_back({stimulus.waveform.get()});
    wave_of_[column] = entry->second;
    amplitudes_[column] = static_cast<Real>(stimulus.amplitude);
  }
  if (waves_.size() > 1) products_.resize((stretch + 1) * layout.columns);
}

template <class Real>
void Drive<Real>::fill(Step first) {
  first_ = first;
  for (Wave& wave : waves_) wave.form->fill(first, wave.values);
  const std::size_t columns = amplitudes_.size();
  for (std::size_t step = 0; step * columns < products_.size(); ++step) {
    for (std::size_t column = 0; column < columns; ++column) {
      // The same product as the kernel forms from a shared waveform.
      products_[step * columns + column] =
          amplitudes_[column] * static_cast<Real>(waves_[wave_of_[column]].values[step]);
    }
  }
}

template class Drive<double>;
template class Drive<float>;

}  // namespace stochres

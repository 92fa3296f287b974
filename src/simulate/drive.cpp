#include "simulate/drive.hpp"

#include <algorithm>
#include <utility>

namespace stochres {

template <class Real>
const Wave<Real>& Waves<Real>::add(const Waveform& form) {
  return entries_.try_emplace(form.identity(), Entry{&form}).first->second.values;
}

template <class Real>
void Waves<Real>::fill(Step first) {
  for (auto& [identity, entry] : entries_) {
    Wave<double> exact;
    entry.form->fill(first, exact);
    std::ranges::transform(exact, entry.values.begin(), [](double value) { return static_cast<Real>(value); });
  }
}

template <class Real>
Drive<Real>::Drive(std::span<const Trial> trials, const Layout& layout, Waves<Real>& waves,
                   std::span<TileInputs<Real>> inputs)
    : lanes_(layout.lanes) {
  const Waveform* form = nullptr;
  const Wave<Real>* wave = nullptr;
  for (const Trial& trial : trials) {
    const Stimulus& stimulus = system_of(trial).stimulus;
    if (std::exchange(form, stimulus.waveform.get()) != stimulus.waveform.get()) wave = &waves.add(*form);
    waves_.insert(waves_.end(), layout.width, wave);
    amplitudes_.insert(amplitudes_.end(), layout.width, static_cast<Real>(stimulus.amplitude));
  }
  waves_.resize(layout.columns, waves_.back());
  amplitudes_.resize(layout.columns);
  ones_.fill(1);
  for (std::size_t column = 0; column < layout.columns; column += lanes_) {
    const auto own = std::span(waves_).subspan(column, lanes_);
    const bool is_mixed = std::ranges::adjacent_find(own, std::not_equal_to{}) != own.end();
    if (is_mixed) mixed_.push_back({column, Aligned<Real>(ones_.size() * lanes_)});
    TileInputs<Real>& tile = inputs[column / lanes_];
    tile.wave = is_mixed ? ones_.data() : own.front()->data();
    tile.amplitude = is_mixed ? mixed_.back().products.data() : &amplitudes_[column];
    tile.amplitude_step = is_mixed ? lanes_ : 0;
  }
}

template <class Real>
void Drive<Real>::fill() {
  for (auto& [column, products] : mixed_) {
    for (std::size_t lane = 0; lane < lanes_; ++lane) {
      const Wave<Real>& wave = *waves_[column + lane];
      const Real amplitude = amplitudes_[column + lane];
      for (std::size_t step = 0; step < wave.size(); ++step) products[step * lanes_ + lane] = amplitude * wave[step];
    }
  }
}

template class Waves<double>;
template class Waves<float>;
template class Drive<double>;
template class Drive<float>;

}  // namespace stochres

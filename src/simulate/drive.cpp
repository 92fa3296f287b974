#include "simulate/drive.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace stochres {
namespace {

/// Where only some terms jump, the ends of the steps follow their starts in a table.
std::size_t end_input_of(const StimulusSignature& signature) {
  if (std::ranges::all_of(signature, &TermSignature::jumps)) return 0;
  return std::ranges::none_of(signature, &TermSignature::jumps) ? 1 : stretch_steps + 1;
}

}  // namespace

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
Drive<Real>::Drive(std::span<const Trial> trials, const StimulusSignature& signature, const Layout& layout,
                   const Kernels& kernels, Waves<Real>& waves, std::span<TileInputs<Real>> inputs)
    : add_term_(by_precision<Real>(kernels.add_term_in_double, kernels.add_term_in_single)),
      lanes_(layout.lanes),
      end_input_(end_input_of(signature)),
      ones_(stretch_steps + end_input_ + 1, 1) {
  std::vector<Term> of_some;
  for (std::size_t index = 0; index < signature.size(); ++index) {
    (signature[index].is_targeted ? of_some : of_all_).push_back(term_of(trials, index, layout, waves));
    if (signature[index].is_targeted) add_mask(trials, index, layout);
  }
  for (std::size_t column = 0; column < layout.columns; column += lanes_) {
    const bool is_product = of_all_.size() == 1 && end_input_ <= 1 && of_all_[0].has_one_wave(column, lanes_);
    TileInputs<Real>& tile = inputs[column / lanes_];
    tile.wave = is_product ? of_all_[0].waves[column]->data() : ones_.data();
    tile.amplitude = is_product ? &of_all_[0].amplitudes[column] : tabulate(of_all_, column);
    tile.amplitude_step = is_product ? 0 : lanes_;
    for (const Term& term : of_some) targeted_values_.push_back(tabulate({&term, 1}, column));
  }
}

template <class Real>
auto Drive<Real>::term_of(std::span<const Trial> trials, std::size_t index, const Layout& layout, Waves<Real>& waves)
    -> Term {
  Term term{system_of(trials.front()).stimulus.terms[index].waveform->jumps()};
  term.waves.reserve(layout.columns);
  term.amplitudes.reserve(layout.columns);
  const Waveform* form = nullptr;
  const Wave<Real>* wave = nullptr;
  for (const Trial& trial : trials) {
    const Signal& signal = system_of(trial).stimulus.terms[index];
    if (std::exchange(form, signal.waveform.get()) != signal.waveform.get()) wave = &waves.add(*form);
    term.waves.insert(term.waves.end(), layout.width, wave);
    term.amplitudes.insert(term.amplitudes.end(), layout.width, static_cast<Real>(signal.amplitude));
  }
  term.waves.resize(layout.columns, wave);
  term.amplitudes.resize(layout.columns);
  return term;
}

template <class Real>
auto Drive<Real>::Term::cut(std::size_t first, std::size_t columns) const -> Term {
  const auto part = [&]<class List>(const List& all) { return List(all.data() + first, all.data() + first + columns); };
  return {jumps, part(waves), part(amplitudes)};
}

template <class Real>
bool Drive<Real>::Term::has_one_wave(std::size_t first, std::size_t columns) const {
  return std::ranges::all_of(std::span(waves).subspan(first, columns),
                             [&](auto* wave) { return wave == waves[first]; });
}

template <class Real>
bool Drive<Real>::Term::operator<(const Term& other) const {
  return std::tie(waves, amplitudes) < std::tie(other.waves, other.amplitudes);
}

template <class Real>
const Real* Drive<Real>::tabulate(std::span<const Term> terms, std::size_t column) {
  std::vector<Term> own;
  for (const Term& term : terms) own.push_back(term.cut(column, lanes_));
  return tables_.try_emplace(std::move(own), ones_.size() * lanes_).first->second.data();
}

template <class Real>
void Drive<Real>::add_mask(std::span<const Trial> trials, std::size_t index, const Layout& layout) {
  const std::size_t first = targeted_++ * layout.stride;
  masks_.resize(first + layout.stride);
  for (std::size_t slot = 0; slot < trials.size(); ++slot) {
    const System& system = system_of(trials[slot]);
    for (const std::size_t unit : system.in_trial(system.stimulus.terms[index].units, trials[slot].number))
      masks_[first + layout.cell(slot, unit)] = 1;
  }
}

template <class Real>
void Drive<Real>::fill() {
  for (auto& [terms, table] : tables_) {
    for (const Term& term : terms) {
      const bool is_first = &term == terms.data();
      add(term, 0, stretch_steps + 1, is_first, table.data());
      if (end_input_ > 1) add(term, term.jumps ? 0 : 1, stretch_steps, is_first, &table[end_input_ * lanes_]);
    }
  }
}

template <class Real>
void Drive<Real>::add(const Term& term, std::size_t first, std::size_t steps, bool is_first, Real* table) const {
  if (term.has_one_wave(0, lanes_)) {
    return add_term_({term.waves.front()->data() + first, steps, term.amplitudes.data(), lanes_, is_first, table});
  }
  for (std::size_t lane = 0; lane < lanes_; ++lane) {
    const Real amplitude = term.amplitudes[lane];
    const Real* wave = term.waves[lane]->data() + first;
    if (is_first) {
      for (std::size_t step = 0; step < steps; ++step) table[step * lanes_ + lane] = amplitude * wave[step];
    } else {
      for (std::size_t step = 0; step < steps; ++step) table[step * lanes_ + lane] += amplitude * wave[step];
    }
  }
}

template class Waves<double>;
template class Waves<float>;
template class Drive<double>;
template class Drive<float>;

}  // namespace stochres

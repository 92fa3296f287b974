#include "simulate/integrator.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/random.hpp"

namespace stochres {

template <class Real>
Integrator<Real>::Integrator(std::span<const Trial> trials, const BatchSignature& signature, const Method& method)
    : trials_(trials),
      method_(method),
      steppers_(by_precision<Real>(method.model->in_double, method.model->in_single)),
      fold_(by_precision<Real>(method.kernels->fold_in_double, method.kernels->fold_in_single)),
      layout_(trials.size(), signature.network.units, method.lanes()),
      variables_(signature.model.variables),
      noise_(trials, signature, method, layout_),
      drive_(trials, signature, layout_),
      means_(layout_.columns),
      state_(variables_ * layout_.stride),
      guess_(method.is_heun ? state_.size() : 0),
      side_(layout_.stride, Crossing<Real>{}.side),
      level_(layout_.stride, Crossing<Real>{}.level),
      wait_(method.model->resets ? layout_.stride : 0),
      before_(method.model->bridges ? layout_.stride : 0),
      hits_(layout_.cells / layout_.lanes) {
  if (!signature.network.is_global) {
    neighbours_.emplace(trials, signature, method, layout_);
    neighbourhood_.resize(layout_.stride);
  }
  set_columns(signature.model.constants);
  for (std::size_t slot = 0; slot < trials.size(); ++slot) set_start(slot);
  fold_(means_.data(), layout_.columns, layout_.width);
  args_ = {.tiles = layout_.columns / layout_.lanes,
           .rows = layout_.rows,
           .stride = layout_.stride,
           .dt = static_cast<Real>(signature.clock.dt),
           .inverse_units = static_cast<Real>(1 / static_cast<double>(layout_.units)),
           .constants = constants_.data(),
           .gain = gain_.data(),
           .full = full_.data(),
           .refractory = refractory_.data(),
           .means = means_.data(),
           .state = state_.data(),
           .guess = guess_.data(),
           .neighbourhood = neighbours_ ? neighbourhood_.data() : nullptr,
           .side = side_.data(),
           .level = level_.data(),
           .wait = wait_.data(),
           .before = before_.data(),
           .hits = hits_.data()};
}

/// Spare columns and cells are integrated like the others, but they cross no level and enter no sum.
template <class Real>
void Integrator<Real>::set_columns(std::size_t count) {
  const std::size_t lanes = layout_.lanes;
  constants_.resize(count * layout_.columns);
  for (std::size_t column = 0; column < layout_.columns; ++column) {
    const System& system = system_of(trials_[std::min(column / layout_.width, trials_.size() - 1)]);
    const Network& network = system.network;
    for (std::size_t i = 0; i < count; ++i) {
      constants_[(column / lanes * count + i) * lanes + column % lanes] = static_cast<Real>(system.model.constants[i]);
    }
    gain_.push_back(static_cast<Real>(network.strength * static_cast<double>(network.is_global() ? network.units : 1)));
    full_.push_back((layout_.rows - 1) * layout_.width + column % layout_.width < layout_.units ? 1 : 0);
    refractory_.push_back(static_cast<Real>(std::round(system.model.event.refractory / system.clock.dt)));
  }
}

template <class Real>
void Integrator<Real>::set_start(std::size_t slot) {
  const System& system = system_of(trials_[slot]);
  const EventRule& rule = system.model.event;
  layout_.for_each_unit(slot, [&](std::size_t unit, std::size_t cell) {
    for (std::size_t i = 0; i < variables_; ++i) {
      const Value& range = system.initial[i];
      double x = range.number;
      if (!std::isnan(range.upper)) {
        x += (range.upper - x) * Random(Purpose::initial, system.seed, trials_[slot].number, unit, i).uniform();
      }
      if (const std::vector<double>& periods = system.model.angle_periods; i < periods.size() && periods[i] > 0)
        x = floored_remainder(x, periods[i]);
      state_[i * layout_.stride + cell] = static_cast<Real>(x);
    }
    const Real watched = state_[method_.model->watched * layout_.stride + cell];
    const auto crossing =
        method_.model->resets ? Crossing<Real>::rising(rule) : Crossing<Real>::starting_at(watched, rule);
    side_[cell] = crossing.side;
    level_[cell] = crossing.level;
    means_[slot * layout_.width + unit % layout_.width] += state_[cell];
  });
  for (std::size_t i = 0; i < layout_.width; ++i) means_[slot * layout_.width + i] /= static_cast<Real>(layout_.units);
}

template <class Real>
void Integrator<Real>::collect_events(std::size_t hits) {
  for (const Hit& hit : std::span(hits_).first(hits)) {
    for (std::uint64_t lanes = hit.lanes; lanes != 0; lanes &= lanes - 1) {
      const std::size_t cell = hit.cell + static_cast<std::size_t>(std::countr_zero(lanes));
      const Layout::Place place = layout_.place(cell);
      if (place.slot >= layout_.slots || place.unit >= layout_.units) continue;
      if (!method_.model->resets) {
        Crossing<Real> crossing{side_[cell], level_[cell]};
        const Real watched = state_[method_.model->watched * layout_.stride + cell];
        const bool is_event = crossing.turn(system_of(trials_[place.slot]).model.event, watched);
        side_[cell] = crossing.side;
        level_[cell] = crossing.level;
        if (!is_event) continue;
      }
      events_.push_back(place);
    }
  }
  if (events_.size() > 1) std::ranges::sort(events_);
}

template <class Real>
void Integrator<Real>::copy_variable(std::size_t slot, std::size_t variable, std::span<double> to) const {
  const Real* values = &state_[variable * layout_.stride];
  layout_.for_each_unit(slot, [&](std::size_t unit, std::size_t cell) { to[unit] = values[cell]; });
}

template <class Real>
bool Integrator<Real>::is_finite(std::size_t slot) const {
  bool finite = true;
  for (std::size_t i = 0; i < variables_; ++i) {
    layout_.for_each_unit(slot, [&](std::size_t /*unit*/, std::size_t cell) {
      finite &= std::isfinite(state_[i * layout_.stride + cell]);
    });
  }
  return finite;
}

template <class Real>
void Integrator<Real>::archive(Archive& io, std::size_t slot) {
  layout_.for_each_unit(slot, [&](std::size_t /*unit*/, std::size_t cell) {
    for (std::size_t i = 0; i < variables_; ++i) io(state_[i * layout_.stride + cell]);
    if (method_.model->resets) {
      io(wait_[cell]);
    } else {
      io(side_[cell], level_[cell]);
    }
  });
  for (std::size_t i = 0; i < layout_.width; ++i) io(means_[slot * layout_.width + i]);
  noise_.archive(io, slot);
}

template class Integrator<double>;
template class Integrator<float>;

}  // namespace stochres

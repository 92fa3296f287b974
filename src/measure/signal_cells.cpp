#include "measure/signal_cells.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>

#include "measure/smoothed_train.hpp"

namespace stochres {
namespace {

/// The area of a unit Hann window left of u, which is counted in full widths from its centre.
double hann_area(double u) {
  u = std::clamp(u, -0.5, 0.5);
  return 0.5 + u + std::sin(2 * std::numbers::pi * u) / (2 * std::numbers::pi);
}

}  // namespace

// A waveform may round according to where a call of fill() begins, so calls begin at fixed steps.
template <class Visit>
void SignalCells::for_each_step(Step first, Step end, Visit visit) const {
  std::array<double, 256> wave{};
  const auto length = static_cast<Step>(wave.size());
  for (Step start = first - (first - system_.clock.transient) % length; start < end; start += length) {
    system_.stimulus.signal().waveform->fill(start, wave);
    for (Step step = std::max(start, first); step < std::min(start + length, end); ++step)
      visit(step, wave[step - start] - origin_);
  }
}

// Sums are about the first value, so that a constant has a variance of exactly 0.
SignalCells::SignalCells(const System& system, std::size_t units, double window, std::size_t reach)
    : system_(system),
      units_(static_cast<double>(units)),
      window_(window),
      nodes_per_step_(SmoothedTrain::nodes / system.clock.steps(window)),
      origin_(system.stimulus.signal().waveform->at(static_cast<double>(system.clock.transient))),
      size_(cell_of(system.clock.end - 1) + 1),
      loaded_(blocks_for(reach), size_),
      mask_(loaded_.size() * block_cells - 1),
      cells_(std::min(size_, mask_ + 1)) {
  const Clock& clock = system.clock;
  const auto steps = static_cast<double>(clock.end - clock.transient);
  double sum = 0;
  double squares = 0;
  for_each_step(clock.transient, clock.end, [&](Step /*step*/, double value) {
    sum += value;
    squares += value * value;
  });
  mean_ = sum / steps;
  deviation_ = std::abs(system.stimulus.signal().amplitude) * std::sqrt(std::max(0.0, squares / steps - mean_ * mean_));
}

// A trial visits a node at its next event, which may be much later, so some blocks of the past are kept.
std::size_t SignalCells::blocks_for(std::size_t reach) { return std::bit_ceil(reach / block_cells + 16); }

std::size_t SignalCells::cell_of(Step step) const {
  return static_cast<std::size_t>(2 * nodes_per_step_ * (static_cast<double>(step - system_.clock.transient) + 0.5) +
                                  1) /
         2;
}

void SignalCells::load_block(std::size_t block) {
  loaded_[block & (loaded_.size() - 1)] = block;
  const Clock& clock = system_.clock;
  const std::size_t first = block * block_cells;
  const std::span<Cell> cells(&cells_[first & mask_], std::min(block_cells, size_ - first));
  std::ranges::fill(cells, Cell{});
  const auto step_near = [&](std::size_t cell, double offset) {
    const auto step = static_cast<Step>((static_cast<double>(cell) + offset) / nodes_per_step_);
    return std::clamp(clock.transient + step, clock.transient, clock.end);
  };
  for_each_step(step_near(first, -2), step_near(first + cells.size(), 2), [&](Step step, double value) {
    const std::size_t place = cell_of(step) - first;
    if (place >= cells.size()) return;
    cells[place].share += 1;
    cells[place].signal += value;
    cells[place].squares += (value - mean_) * (value - mean_);
  });

  const auto steps = static_cast<double>(clock.end - clock.transient);
  const double amplitude = system_.stimulus.signal().amplitude;
  for (std::size_t place = 0; place < cells.size(); ++place) {
    Cell& cell = cells[place];
    const double centre = static_cast<double>(first + place) / SmoothedTrain::nodes;
    const double inside = hann_area(clock.duration() / window_ - centre) - hann_area(-centre);
    cell.signal = amplitude * (cell.signal - mean_ * cell.share) / steps;
    cell.squares *= amplitude * amplitude / steps;
    cell.share /= steps;
    cell.gain = 1 / (window_ * inside * units_);
  }
}

}  // namespace stochres

// Collins, Chow, Capela and Imhoff, Eqs. 1-2.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/limits.hpp"
#include "measure/measure.hpp"
#include "measure/smoothed_train.hpp"

namespace stochres {
namespace {

/// The measured time, cut into a cell around each node of the smoothed train.
struct Cells {
  struct Cell {
    double share = 0;   ///< of the measured time
    double signal = 0;  ///< the mean of S over it, less the mean over all, times the share
    double gain = 0;    ///< from the sum of the window to the rate R
  };

  Cells(const System& system, double window);

  double nodes_per_step;
  std::vector<Cell> cells;
  double deviation = 0;  ///< of S
};

/// The area of a unit Hann window left of u, which is counted in full widths from its centre.
double hann_area(double u) {
  u = std::clamp(u, -0.5, 0.5);
  return 0.5 + u + std::sin(2 * std::numbers::pi * u) / (2 * std::numbers::pi);
}

Cells::Cells(const System& system, double window) : nodes_per_step(SmoothedTrain::nodes / system.clock.steps(window)) {
  const Clock& clock = system.clock;
  const auto steps = static_cast<double>(clock.end - clock.transient);
  const double half_nodes_per_step = 2 * nodes_per_step;
  const auto cell_of = [&](Step step) {
    return static_cast<std::size_t>(half_nodes_per_step * (static_cast<double>(step - clock.transient) + 0.5) + 1) / 2;
  };
  cells.resize(cell_of(clock.end - 1) + 1);

  // Sums about the first value, so that a constant has a variance of exactly 0.
  const double origin = system.stimulus.waveform->at(static_cast<double>(clock.transient));
  double mean = 0;
  double squares = 0;
  std::array<double, 256> wave{};
  for (Step step = clock.transient; step < clock.end;) {
    system.stimulus.waveform->fill(step, wave);
    for (const double value : std::span(wave).first(std::min<std::size_t>(wave.size(), clock.end - step))) {
      Cell& cell = cells[cell_of(step++)];
      cell.share += 1;
      cell.signal += value - origin;
      mean += value - origin;
      squares += (value - origin) * (value - origin);
    }
  }
  mean /= steps;
  deviation = std::abs(system.stimulus.amplitude) * std::sqrt(std::max(0.0, squares / steps - mean * mean));

  for (std::size_t node = 0; node < cells.size(); ++node) {
    Cell& cell = cells[node];
    const double centre = static_cast<double>(node) / SmoothedTrain::nodes;
    const double inside = hann_area(clock.duration() / window - centre) - hann_area(-centre);
    cell.signal = system.stimulus.amplitude * (cell.signal - mean * cell.share) / steps;
    cell.share /= steps;
    cell.gain = 1 / (window * inside * static_cast<double>(system.network.units));
  }
}

class PowerNormObserver : public Observer {
 public:
  PowerNormObserver(const Clock& clock, const Cells& cells, std::size_t lags)
      : clock_(clock), cells_(cells), products_(lags) {}

  void event(std::size_t /*unit*/, Step step) override {
    const double time = (static_cast<double>(step - clock_.transient) - 0.5) * cells_.nodes_per_step;
    train_.add(time, [&](std::size_t node, double sum) { add(node, sum); });
  }

  void finish(TrialRow row) override {
    train_.finish(cells_.cells.size(), [&](std::size_t node, double sum) { add(node, sum); });
    double overlap = 1;
    for (std::size_t lag = 1; lag < products_.size(); ++lag) {
      overlap -= cells_.cells[cells_.cells.size() - lag].share;
      products_[lag] /= overlap;
    }
    const auto best = std::ranges::max_element(products_);
    const double deviations = cells_.deviation * std::sqrt(squares_ - mean_ * mean_);
    row.set("C0", *best);
    row.set("C1", mean_ == 0 ? 0 : deviations > 0 ? *best / deviations : undefined);
    if (mean_ > 0) row.set("lag", static_cast<double>(best - products_.begin()) * clock_.dt / cells_.nodes_per_step);
  }

  void archive(Archive& io) override { io(train_, mean_, squares_, products_); }

 private:
  void add(std::size_t node, double window_sum) {
    const Cells::Cell& cell = cells_.cells[node];
    const double rate = window_sum * cell.gain;
    mean_ += cell.share * rate;
    squares_ += cell.share * rate * rate;
    for (std::size_t lag = 0; lag < std::min(products_.size(), node + 1); ++lag) {
      products_[lag] += cells_.cells[node - lag].signal * rate;
    }
  }

  const Clock& clock_;
  const Cells& cells_;
  SmoothedTrain train_;
  double mean_ = 0;
  double squares_ = 0;
  std::vector<double> products_;
};

class PowerNorm : public Measure {
 public:
  PowerNorm(const Options& options, const System& system) : system_(system), window_(options("window")) {
    require_events(options, system);
    const double duration = system.clock.duration();
    const double spacing = window_ / SmoothedTrain::nodes;
    if (window_ > duration) options.refuse("window", fmt::format("is longer than the duration, {:g}", duration));
    if (system.clock.steps(spacing) < 1) {
      options.refuse("window", fmt::format("must span at least {} steps", SmoothedTrain::nodes));
    }
    if (duration / spacing > limits::bins) {
      options.refuse("window", fmt::format("must be at least {:.3g} for this duration",
                                           window_ * duration / spacing / limits::bins));
    }
    if (options("max_lag") > duration / 2) options.refuse("max_lag", "is longer than half the duration");
    lags_ = 1 + static_cast<std::size_t>(tolerant_floor(options("max_lag") / spacing));
  }

  void declare(Schema& schema) const override {
    const std::string& time_unit = system_.type->time_unit;
    schema.add_mean({"C0", time_unit.empty() ? "power norm" : "power norm, in units of S per " + time_unit});
    schema.add_mean({"C1", "normalised power norm"});
    schema.add_mean({"lag", "lag of the largest power norm", time_unit});
  }

  std::unique_ptr<Observer> observe(std::size_t /*trial*/, Sink* /*sink*/) const override {
    if (!cells_) cells_.emplace(system_, window_);
    return std::make_unique<PowerNormObserver>(system_.clock, *cells_, lags_);
  }

 private:
  const System& system_;
  double window_;
  std::size_t lags_ = 1;
  mutable std::optional<Cells> cells_;  ///< made for the first trial: checking a deck must not cost a pass over S
};

}  // namespace

MeasureType power_norm_type() {
  return {{"power_norm",
           "How well the event rate follows any stimulus",
           "R(t) = the events, averaged over the units and smoothed by the part of a Hann window within the record\n"
           "C0 = the largest mean of (S(t) - mean S) R(t + lag) over the lags, in each trial (Collins et al., Eq. 1)\n"
           "C1 = C0 / (std S std R), and 0 without events (Eq. 2)",
           {Option::number("window", undefined, "full width of the window", positive).required(),
            Option::number("max_lag", 0, "lags from 0 to this are tried, in steps of window / 32", non_negative)}},
          make_measure<PowerNorm>};
}

}  // namespace stochres

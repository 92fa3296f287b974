#include "model/stimulus/stimulus.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "algebra/operations.hpp"

namespace stochres {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;

class Onset : public Waveform {
 public:
  explicit Onset(double start) : start_(start) {}
  [[nodiscard]] Bytes identity() const override { return to_bytes(std::string("onset"), start_); }
  [[nodiscard]] bool jumps() const override { return true; }
  [[nodiscard]] double at(double step) const override { return step >= start_ ? 1 : 0; }
  void fill(Step first, std::span<double> values) const override {
    for (double& value : values) value = Onset::at(static_cast<double>(first++));
  }

 private:
  double start_;
};

/// Times are in steps.
class Pulses : public Waveform {
 public:
  Pulses(double start, double period, double width) : start_(start), period_(period), width_(width) {}
  [[nodiscard]] Bytes identity() const override { return to_bytes(std::string("pulses"), start_, period_, width_); }
  [[nodiscard]] bool jumps() const override { return true; }

  [[nodiscard]] double at(double step) const override {
    double value = 0;
    fill(static_cast<Step>(step), {&value, 1});
    return value;
  }

  void fill(Step first, std::span<double> values) const override {
    std::ranges::fill(values, 0);
    const auto origin = static_cast<double>(first);
    const auto size = static_cast<double>(values.size());
    const auto place = [&](double edge) {
      return static_cast<Step>(std::clamp(tolerant_ceil(edge) - origin, 0., size));
    };
    for (auto n = static_cast<Step>(std::max(0.0, (origin - start_) / period_ - 1));; ++n) {
      const double onset = start_ + static_cast<double>(n) * period_;
      if (onset > origin + size) return;
      std::fill(values.begin() + place(onset), values.begin() + place(onset + width_), 1);
    }
  }

  /// The mean share by which the first pulses are too long or too short.
  [[nodiscard]] double width_error() const {
    constexpr int pulses = 64;
    if (width_ == std::floor(width_) || width_ == period_) return 0;
    double sum = 0;
    for (int n = 0; n < pulses; ++n) {
      const double onset = start_ + n * period_;
      sum += std::abs(tolerant_ceil(onset + width_) - tolerant_ceil(onset) - width_);
    }
    return sum / pulses / width_;
  }

 private:
  double start_;
  double period_;
  double width_;
};

/// level + sin(turn (step - start) + lead) from the start on, with times in steps.
class Harmonic : public Waveform {
 public:
  explicit Harmonic(double turn, double start = 0, double lead = 0, double level = 0)
      : turn_(turn), start_(start), lead_(lead), level_(level) {}
  [[nodiscard]] Bytes identity() const override {
    return to_bytes(std::string("harmonic"), turn_, start_, lead_, level_);
  }
  [[nodiscard]] double at(double step) const override { return step < start_ ? 0 : level_ + std::sin(angle(step)); }

  /// Rotations are far cheaper than sines, and each call starts them afresh.
  void fill(Step first, std::span<double> values) const override {
    const std::complex<double> rotation = std::polar(1.0, turn_);
    std::complex<double> phase = std::polar(1.0, angle(static_cast<double>(first)));
    for (double& value : values) {
      value = static_cast<double>(first++) < start_ ? 0 : level_ + phase.imag();
      phase *= rotation;
    }
  }

 private:
  [[nodiscard]] double angle(double step) const { return turn_ * (step - start_) + lead_; }

  double turn_;
  double start_;
  double lead_;
  double level_;
};

/// The angle of one step.
double turn_of(double omega, const Clock& clock, const Options& options, std::string_view key) {
  if (omega * clock.dt >= full_turn / 2) options.refuse(key, "leaves no more than two steps for a period");
  return omega * clock.dt;
}

/// Of a sine that has a peak at this time.
double phase_of_peak(double time, double period) { return full_turn * (0.25 - time / period); }

Option amplitude_option() { return Option::number("amplitude", undefined, "height of S").required(); }
Option start_option() { return Option::number("start", 0, "time of the first onset", non_negative); }
Option period_option() {
  return Option::number("period", undefined, "time after which it repeats", positive).required();
}

}  // namespace

SignalType constant_type() {
  return {{"constant", "A steady input", "S = amplitude", {Option::number("amplitude", 0, "height of S")}},
          [](const Options& options, const Clock& /*clock*/) {
            return Signal{options("amplitude"), std::make_shared<Onset>(0)};
          }};
}

SignalType step_type() {
  return {{"step", "An input that is switched on", "S = amplitude from start on", {amplitude_option(), start_option()}},
          [](const Options& options, const Clock& clock) {
            Signal stimulus{options("amplitude"), std::make_shared<Onset>(clock.steps(options("start")))};
            stimulus.grid = {{options("start")}};
            return stimulus;
          }};
}

SignalType pulses_type() {
  return {{"pulses",
           "A train of square pulses",
           "S = amplitude for width after each start + n period",
           {amplitude_option(), period_option(),
            Option::number("width", undefined, "length of a pulse", positive).required(), start_option()}},
          [](const Options& options, const Clock& clock) {
            const Periodicity periodicity{options("start"), options("period"), options("width") / options("period"),
                                          phase_of_peak(options("start") + options("width") / 2, options("period")),
                                          options("start") + options("width") - options("period")};
            const double width = clock.steps(options("width"));
            if (options("width") > periodicity.period) {
              options.refuse("width", fmt::format("is longer than the period, {}", periodicity.period));
            }
            if (width < 1) options.refuse("width", fmt::format("is shorter than one step of {}", clock.dt));
            const auto pulses =
                std::make_shared<Pulses>(clock.steps(periodicity.start), clock.steps(periodicity.period), width);
            Signal stimulus{options("amplitude"), pulses, periodicity};
            stimulus.grid = {{options("start")}, {options("period")}, {options("width")}};
            if (const double error = pulses->width_error(); error > 0.01 && stimulus.amplitude != 0) {
              stimulus.warnings.push_back({options.path_of("width"),
                                           fmt::format("is {:.4g} steps, and a pulse lasts whole steps, so its area is "
                                                       "off by {:.2g}%; take a width that is a multiple of time.dt",
                                                       width, 100 * error)});
            }
            return stimulus;
          }};
}

SignalType sine_type() {
  return {{"sine",
           "A harmonic input",
           "S = amplitude sin(omega t + phase)",
           {amplitude_option(), Option::number("omega", undefined, "angular frequency; give this or period", positive),
            Option::number("period", undefined, "2 pi / omega", positive),
            Option::number("phase", 0, "at the time 0, in radians")}},
          [](const Options& options, const Clock& clock) {
            const bool has_period = options.has("period");
            if (has_period && options.has("omega")) options.refuse("period", "give this or omega, not both");
            if (!has_period && !options.has("omega"))
              options.refuse("omega", "missing (angular frequency); give this or period");
            const double omega = has_period ? full_turn / options("period") : options("omega");
            const double period = has_period ? options("period") : full_turn / omega;
            const double turn = turn_of(omega, clock, options, has_period ? "period" : "omega");
            const double phase = options("phase");
            const double rise = floored_remainder(0 - phase, full_turn) / omega;
            return Signal{options("amplitude"), std::make_shared<Harmonic>(turn, 0, phase),
                          Periodicity{.start = rise, .period = period, .phase = phase}};
          }};
}

SignalType raised_cosine_type() {
  return {{"raised-cosine",
           "A harmonic input that rises from 0 to twice its amplitude",
           "S = amplitude (1 - cos(2 pi (t - start) / period)) from start on",
           {amplitude_option(), period_option(), start_option()}},
          [](const Options& options, const Clock& clock) {
            const Periodicity periodicity{options("start"), options("period"), 1,
                                          phase_of_peak(options("start") + options("period") / 2, options("period")),
                                          options("start")};
            const double turn = turn_of(full_turn / periodicity.period, clock, options, "period");
            return Signal{options("amplitude"),
                          std::make_shared<Harmonic>(turn, clock.steps(periodicity.start), -full_turn / 4, 1),
                          periodicity};
          }};
}

}  // namespace stochres

#include "measure/sampling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numbers>
#include <utility>

#include "algebra/calculus.hpp"
#include "algebra/evaluator.hpp"
#include "core/statistics.hpp"

namespace stochres {
namespace {

/// The most that any harmonic k of a period adds to the mean of the samples, if its amplitude is k^-decay. Samples that
/// fall on only M phases give M^-decay. The period is in steps.
double aliased_share(double period, double interval, double samples, int decay) {
  // The harmonics that come nearest to a multiple of the sampling rate are the denominators of a continued fraction.
  const double ratio = interval / period;
  double worst = 0;
  double rest = ratio;
  for (double k = 1, before = 0; k < period / 1.5;) {
    const double multiple = std::round(k * ratio);
    const double beat = std::numbers::pi * samples * std::abs(k * ratio - multiple);
    if (multiple > 0) worst = std::max(worst, std::min(1.0, 1 / beat) / std::pow(k, decay));
    rest = 1 / (rest - std::floor(rest));
    before = std::exchange(k, std::floor(rest) * k + before);
  }
  return worst;
}

/// The same for the Fourier component of another period, from the first harmonics of a smooth drive.
double share_on_line(double period, double line, double interval, double samples) {
  double worst = 0;
  for (int k = 1; k <= 16; ++k) {
    for (const double side : {-1.0, 1.0}) {
      const double ratio = interval * (k / period + side / line);
      const double beat = std::numbers::pi * samples * std::abs(ratio - std::round(ratio));
      if (std::round(ratio) != 0 && k < period / 2) worst = std::max(worst, std::min(1.0, 1 / beat) / (k * k));
    }
  }
  return worst;
}

/// Of the terms of the expressions that are periodic in t.
std::vector<double> periods_in_time(std::span<const Expr> expressions, const System& system) {
  if (expressions.empty() || !depends_on(expressions, Sde::time())) return {};
  std::vector<Expr> found = periods_in(expressions, [](Expr x) { return derivative(x, Sde::time()); });
  std::erase_if(found, std::not_fn(Sde::is_fixed));
  std::vector<double> periods(found.size());
  Evaluator(found, Sde::constants(system.parameters.size())).evaluate(system.parameters, periods);
  std::erase_if(periods, [](double period) { return !std::isnormal(period); });
  return periods;
}

/// One unit has no spread, wherever it is sampled.
bool samples_matter(const Options& measure, const System& system) {
  return system.network.units > 1 || !measure.type().name.starts_with("spread");
}

constexpr std::string_view old_sampling =
    "sampled every 50 steps, in step with the stimulus, so that time means may be biased";

}  // namespace

MeanSampling::MeanSampling(const Options& options, const System& system, const Needs& needs)
    : system_(system),
      feels_stimulus_(system.model.uses_stimulus || depends_on(needs.sampled, Sde::stimulus())),
      line_(needs.line),
      key_(options.path_of("every")),
      is_of_release_1_(!options.has("every") && system.first_revision == 1),
      matters_(samples_matter(options, system)) {
  for (const Signal& term : system.stimulus.terms) {
    if (!term.periodicity || term.amplitude == 0 || !feels_stimulus_) continue;
    smooth_drives_.push_back(*term.periodicity);
    if (term.waveform->jumps()) pulses_.push_back(*term.periodicity);
  }
  for (const std::vector<double>& periods : {system.model.periods, periods_in_time(needs.sampled, system)}) {
    for (const double period : periods) smooth_drives_.push_back({.period = period});
  }
  const Clock& clock = system.study_clock;
  Step interval = clock.interval(options);
  if (!options.has("every")) {
    interval = std::clamp<Step>(needs.longest, 1, interval);
    // The first harmonics of every drive must lie below half the sampling rate.
    for (const Periodicity& drive : line_ > 0 ? smooth_drives_ : std::vector<Periodicity>{})
      interval = static_cast<Step>(std::clamp(clock.steps(drive.period) / 8, 1., static_cast<double>(interval)));
    if (!is_of_release_1_ && locking(interval, needs.bins) > 1) interval = even_interval(interval, needs.bins);
  }
  if (const Step coarse = Step{1} << std::max(system.doublings, 0); interval % coarse != 0) {
    interval = std::max(coarse, interval - interval % coarse);
    while (!options.has("every") && interval > coarse && locking(interval, needs.bins) > 1) interval -= coarse;
  }
  interval_ = interval;
  steps_ = Sampling::after_transient(system.clock, system.own_steps(interval));
  steps_.grain = system.own_steps(1);
  // A default of every step follows the step, so the error of its sum is one of the step.
  if (interval == 1 && !options.has("every")) steps_ = Sampling::after_transient(system.clock, 1);
}

MeanSampling MeanSampling::for_integral(const Options& options, const System& system, std::span<const Expr> sampled,
                                        std::size_t bins) {
  const Clock& clock = system.study_clock;
  MeanSampling sampling(options, system, {sampled, (clock.end - clock.transient) / 256, 0, bins});
  if (options.has("every")) return sampling;
  // Staggered samples have a few resonances of their own, so known periods are better served by an even interval.
  sampling.steps_.is_staggered = sampling.smooth_drives_.empty();
  if (!sampling.steps_.is_staggered && sampling.steps_.interval > sampling.steps_.grain)
    sampling.steps_.first -= system.own_steps(sampling.interval_ / 2);
  return sampling;
}

double MeanSampling::locking(Step interval, std::size_t bins) const {
  const Clock& clock = system_.study_clock;
  const auto steps = static_cast<double>(interval);
  const auto samples = static_cast<double>(Sampling::after_transient(clock, interval).count(clock));
  double worst = 0;
  // Even the best interval leaves about 1 / samples.
  const auto consider = [&](double share, double tolerable) {
    worst = std::max(worst, share / std::max(tolerable, 4 / samples));
  };
  // The response to a smooth drive has little above its 64th harmonic, and most in the first few.
  for (const Periodicity& drive : smooth_drives_) {
    const double period = clock.steps(drive.period);
    consider(aliased_share(period, steps, samples, 1), 1.0 / 64 / static_cast<double>(std::max<std::size_t>(bins, 1)));
    consider(aliased_share(period, steps, samples, 2), 1e-3);
    if (line_ > 0) consider(share_on_line(period, line_, steps, samples), 1e-3);
  }
  // Pulses have many more, and a mean as small as their duty.
  for (const Periodicity& drive : pulses_)
    consider(aliased_share(clock.steps(drive.period), steps, samples, 1), drive.duty / 256);
  return worst;
}

Step MeanSampling::even_interval(Step locked, std::size_t bins) const {
  Step best = 1;
  double least = infinity;
  for (Step interval = locked - 1; interval > 0 && least > 0.3 && (least > 1 || interval > locked - 16); --interval) {
    if (const double own = locking(interval, bins); own < least) std::tie(best, least) = std::pair(interval, own);
  }
  return best;
}

void MeanSampling::warn(Warnings& warnings) const {
  if (!matters_ || locking(steps_.interval) <= 1) return;
  warnings.push_back(
      {key_, is_of_release_1_
                 ? fmt::format("this study was begun by release 1, which {}; run it with a new output", old_sampling)
                 : fmt::format("is locked to the period of the drive: the samples cover its phases unevenly, so time "
                               "means are biased; leave it out, or take {:.12g}",
                               system_.clock.time(even_interval(steps_.interval)))});
}

void MeanSampling::review(Warnings& warnings) const {
  const auto is_missed = [&](const Signal& term) {
    return !term.periodicity && !term.waveform->jumps() && term.amplitude != 0 && misrepresents(*term.waveform);
  };
  if (!matters_ || !feels_stimulus_ || std::ranges::none_of(system_.stimulus.terms, is_missed)) return;
  warnings.push_back({key_,
                      "is locked to a period of the signal, whose mean or variance at the samples is not that over "
                      "all steps, so time means are biased; take another interval"});
}

bool MeanSampling::misrepresents(const Waveform& waveform) const {
  const Clock& clock = system_.clock;
  constexpr Step enough_steps = 1 << 20;
  RunningMoments all;
  RunningMoments sampled;
  std::array<double, 256> values{};
  const auto block = static_cast<Step>(values.size());
  for (Step first = clock.transient + 1; first + block <= std::min(clock.end, clock.transient + enough_steps);
       first += block) {
    waveform.fill(first, values);
    for (const double value : values) all.add(value);
    for (Step step = steps_.next(first); step < first + block; step = steps_.next(step + 1))
      sampled.add(values[step - first]);
  }
  const double tolerable = std::max(0.05, 4 / std::sqrt(sampled.count)) * std::sqrt(all.variance());
  return std::abs(sampled.mean - all.mean) > tolerable ||
         std::abs(std::sqrt(sampled.variance()) - std::sqrt(all.variance())) > 2 * tolerable;
}

Option MeanSampling::option(const std::string& shorter) {
  Option option = interval_option();
  option.help += ", or " + shorter;
  return option;
}

Option MeanSampling::integral_option() {
  return option("less to give 256 samples, and chosen not to lock to an oscillation");
}

std::optional<Correction> MeanSampling::correction(const Options& options, const Settings& settings) {
  if (settings.first_revision > 1 || options.has("every") || settings[""].word("study") != "simulate") return {};
  const System system(settings);
  const MeanSampling old(options, system, {});
  if (!old.matters_ || old.locking(old.steps_.interval) <= 1) return {};
  return Correction{options.path_of("every"), std::string(old_sampling), false};
}

}  // namespace stochres

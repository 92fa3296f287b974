#include "measure/sampling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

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

/// Above 1 if samples at this interval cover the phases of some drive unevenly.
double locking(const System& system, Step interval) {
  const Clock& clock = system.clock;
  const auto samples = static_cast<double>(Sampling::after_transient(clock, interval).count(clock));
  double worst = 0;
  const auto consider = [&](double period, int decay, double tolerable) {
    // Even the best interval leaves about 1 / samples.
    const double share = aliased_share(clock.steps(period), static_cast<double>(interval), samples, decay);
    worst = std::max(worst, share / std::max(tolerable, 4 / samples));
  };
  // The response to a smooth drive has little above its 64th harmonic, and most in the first few.
  const auto consider_smooth = [&](double period) {
    consider(period, 1, 1.0 / 64);
    consider(period, 2, 1e-3);
  };
  const Stimulus& stimulus = system.stimulus;
  if (stimulus.periodicity && stimulus.amplitude != 0 && system.model.uses_stimulus) {
    consider_smooth(stimulus.periodicity->period);
    // Pulses have many more, and a mean as small as their duty.
    if (stimulus.waveform->jumps()) consider(stimulus.periodicity->period, 1, stimulus.periodicity->duty / 256);
  }
  for (const double period : system.model.periods) consider_smooth(period);
  return worst;
}

/// The longest interval below a locked one that is clearly even, or else the most even of those near it.
Step even_interval(const System& system, Step locked) {
  Step best = 1;
  double least = infinity;
  for (Step interval = locked - 1; interval > 0 && least > 0.3 && (least > 1 || interval > locked - 16); --interval) {
    if (const double own = locking(system, interval); own < least) std::tie(best, least) = std::pair(interval, own);
  }
  return best;
}

/// One unit has no spread, wherever it is sampled.
bool samples_matter(const Options& measure, const System& system) {
  return system.network.units > 1 || measure.type().name == "moments";
}

constexpr std::string_view old_sampling =
    "sampled every 50 steps, in step with the stimulus, so that time means may be biased";

}  // namespace

MeanSampling::MeanSampling(const Options& options, const System& system)
    : system_(system),
      key_(options.path_of("every")),
      is_of_release_1_(!options.has("every") && system.first_revision == 1),
      matters_(samples_matter(options, system)) {
  Step interval = system.clock.interval(options);
  if (!options.has("every") && !is_of_release_1_ && locking(system, interval) > 1)
    interval = even_interval(system, interval);
  steps_ = Sampling::after_transient(system.clock, interval);
}

void MeanSampling::warn(Warnings& warnings) const {
  if (!matters_ || locking(system_, steps_.interval) <= 1) return;
  warnings.push_back(
      {key_, is_of_release_1_
                 ? fmt::format("this study was begun by release 1, which {}; run it with a new output", old_sampling)
                 : fmt::format("is locked to the period of the drive: the samples cover its phases unevenly, so time "
                               "means are biased; leave it out, or take {:.12g}",
                               system_.clock.time(even_interval(system_, steps_.interval)))});
}

void MeanSampling::review(Warnings& warnings) const {
  if (!matters_) return;
  const Stimulus& stimulus = system_.stimulus;
  const Clock& clock = system_.clock;
  if (stimulus.periodicity || stimulus.waveform->jumps() || stimulus.amplitude == 0 || !system_.model.uses_stimulus)
    return;
  constexpr Step enough_steps = 1 << 20;
  RunningMoments all;
  RunningMoments sampled;
  std::array<double, 256> values{};
  const auto block = static_cast<Step>(values.size());
  for (Step first = clock.transient + 1; first + block <= std::min(clock.end, clock.transient + enough_steps);
       first += block) {
    stimulus.waveform->fill(first, values);
    for (const double value : values) all.add(value);
    for (Step step = steps_.next(first); step < first + block; step += steps_.interval)
      sampled.add(values[step - first]);
  }
  const double tolerable = std::max(0.05, 4 / std::sqrt(sampled.count)) * std::sqrt(all.variance());
  if (std::abs(sampled.mean - all.mean) > tolerable ||
      std::abs(std::sqrt(sampled.variance()) - std::sqrt(all.variance())) > 2 * tolerable) {
    warnings.push_back({key_,
                        "is locked to a period of the signal, whose mean or variance at the samples is not that over "
                        "all steps, so time means are biased; take another interval"});
  }
}

Option MeanSampling::option() {
  Option option = interval_option();
  option.help += ", or a few less where 50 are in step with a period";
  return option;
}

std::optional<Correction> MeanSampling::correction(const Options& options, const Settings& settings) {
  if (settings.first_revision > 1 || options.has("every") || settings[""].word("study") != "simulate") return {};
  const System system(settings);
  if (!samples_matter(options, system) || locking(system, system.clock.interval(options)) <= 1) return {};
  return Correction{options.path_of("every"), std::string(old_sampling), false};
}

}  // namespace stochres

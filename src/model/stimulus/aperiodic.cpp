#include "model/stimulus/stimulus.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <list>
#include <numbers>
#include <numeric>

#include "core/limits.hpp"
#include "core/random.hpp"
#include "model/stimulus/polyline.hpp"

namespace stochres {
namespace {

/// The window passes little above two cycles per width, and there linear interpolation between 64 samples is off by
/// 0.5%. That holds for any correlation time, since noise that is faster than the samples acts as white noise.
constexpr std::size_t samples_per_window = 64;

/// All that the signal depends on. The step is no part of it.
struct SignalRecipe {
  double correlation_time;
  double window;
  std::uint64_t seed;
  double from;  ///< the measured time
  double to;

  bool operator==(const SignalRecipe&) const = default;
  [[nodiscard]] double spacing() const { return window / samples_per_window; }
  [[nodiscard]] double size() const { return std::floor(to / spacing()) + 2; }
};

/// Exact samples of the stationary process with variance 1.
std::vector<double> ornstein_uhlenbeck(const SignalRecipe& recipe, std::size_t count) {
  Random random(Purpose::signal, recipe.seed);
  const double decay = std::exp(-recipe.spacing() / recipe.correlation_time);
  const double kick = std::sqrt(-std::expm1(-2 * recipe.spacing() / recipe.correlation_time));
  std::vector<double> noise(count, random.normal());
  for (std::size_t i = 1; i < count; ++i) noise[i] = decay * noise[i - 1] + kick * random.normal();
  return noise;
}

/// The noise reaches half a window past both ends, so every sample sees a whole window.
SignalSamples smoothed_noise(const SignalRecipe& recipe) {
  std::array<double, samples_per_window> hann{};
  for (std::size_t k = 0; k < hann.size(); ++k) {
    hann[k] = (1 - std::cos(2 * std::numbers::pi * static_cast<double>(k) / samples_per_window)) / samples_per_window;
  }
  const auto size = static_cast<std::size_t>(recipe.size());
  const std::vector<double> noise = ornstein_uhlenbeck(recipe, size + hann.size());
  SignalSamples samples{std::vector<double>(size), std::vector<double>(size)};
  for (std::size_t i = 0; i < size; ++i) {
    samples.times[i] = static_cast<double>(i) * recipe.spacing();
    samples.values[i] = std::inner_product(hann.begin(), hann.end(), &noise[i], 0.0);
  }
  return samples;
}

/// The mean over the measured time of a function of the interpolated signal. Simpson's rule is exact for squares.
template <class Function>
double measured_mean(const SignalSamples& samples, const SignalRecipe& recipe, Function f) {
  const auto& [t, s] = samples;
  double sum = 0;
  for (std::size_t i = 1; i < t.size(); ++i) {
    const double from = std::max(t[i - 1], recipe.from);
    const double to = std::min(t[i], recipe.to);
    if (to <= from) continue;
    const double first = std::lerp(s[i - 1], s[i], (from - t[i - 1]) / recipe.spacing());
    const double last = std::lerp(s[i - 1], s[i], (to - t[i - 1]) / recipe.spacing());
    sum += (to - from) * (f(first) + 4 * f((first + last) / 2) + f(last)) / 6;
  }
  return sum / (recipe.to - recipe.from);
}

SignalSamples standard_signal(const SignalRecipe& recipe, const Options& options) {
  SignalSamples samples = smoothed_noise(recipe);
  const double mean = measured_mean(samples, recipe, [](double x) { return x; });
  const double deviation = std::sqrt(measured_mean(samples, recipe, [&](double x) { return (x - mean) * (x - mean); }));
  if (!(deviation > 1e-10)) {  // scaling would magnify rounding errors
    options.refuse(recipe.window > recipe.correlation_time ? "window" : "correlation_time",
                   "is so long that the signal does not vary during the run");
  }
  for (double& value : samples.values) value = (value - mean) / deviation;
  return samples;
}

/// Every point of a sweep asks, and most ask for a signal that one of the last few had.
std::shared_ptr<const SignalSamples> remembered_signal(const SignalRecipe& recipe, const Options& options) {
  constexpr std::size_t most_signals = 64;
  using Entry = std::pair<SignalRecipe, std::shared_ptr<const SignalSamples>>;
  thread_local std::list<Entry> recent;
  if (const auto found = std::ranges::find(recent, recipe, &Entry::first); found != recent.end()) return found->second;
  double held = recipe.size();
  for (const Entry& entry : recent) held += entry.first.size();
  for (; !recent.empty() && (held > limits::bins || recent.size() == most_signals); recent.pop_front()) {
    held -= recent.front().first.size();
  }
  return recent.emplace_back(recipe, std::make_shared<SignalSamples>(standard_signal(recipe, options))).second;
}

Signal aperiodic_stimulus(const Options& options, const Clock& clock) {
  const SignalRecipe recipe{options("correlation_time"), options("window"), options.count("seed"),
                            clock.time(clock.transient), clock.time(clock.end)};
  if (clock.steps(recipe.window) < 2)
    options.refuse("window", fmt::format("is shorter than two steps of {}", clock.dt));
  if (recipe.size() > limits::bins) {
    options.refuse("window", fmt::format("is so short against the run that the signal needs {:.3g} samples, and the "
                                         "limit is {:g}",
                                         recipe.size(), limits::bins));
  }
  return {std::sqrt(options("variance")), std::make_shared<Polyline>(remembered_signal(recipe, options), clock.dt)};
}

}  // namespace

SignalType aperiodic_type() {
  return {{"aperiodic",
           "A slow random signal, the same for every trial",
           "S = Ornstein-Uhlenbeck noise, smoothed by a Hann window,\n"
           "then shifted to mean 0 and scaled to the variance over the measured time",
           {Option::number("correlation_time", undefined, "of the noise before it is smoothed", positive).required(),
            Option::number("window", undefined, "full width of the Hann window", positive).required(),
            Option::number("variance", undefined, "of S over the measured time", non_negative).required(),
            Option::integer("seed", 1, "seed of the signal alone", non_negative)}},
          aperiodic_stimulus};
}

}  // namespace stochres

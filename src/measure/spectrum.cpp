// Welch's method: the mean periodogram of consecutive segments.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numbers>

#include "core/limits.hpp"
#include "measure/fourier.hpp"
#include "measure/measure.hpp"

namespace stochres {
namespace {

/// The window spreads a line over its bin and the two beside it, so the background lies from 3 to 8 bins away.
constexpr std::size_t nearest_background = 3;
constexpr std::size_t farthest_background = 8;
constexpr double default_periods = 32;
constexpr double default_samples = 1024;

constexpr std::string_view high_bins =
    "; above a quarter of the highest frequency, aliasing raises the tail of a variable with white noise by 5% and "
    "more";
constexpr std::string_view low_bins =
    "each segment's mean is removed, so the first two bins of power hold only 1/3 and 5/6 of a flat spectrum";

std::string caveat(bool of_events) { return std::string(low_bins) + std::string(of_events ? "" : high_bins); }

struct Segments {
  Sampling sampling;
  std::size_t samples = 0;  ///< in each
  std::size_t count = 0;
  std::size_t line = 0;  ///< the bin of the stimulus, or 0
  bool of_events = true;
  std::size_t series = 1;  ///< whose periodograms are averaged
  std::size_t units = 1;   ///< of which each series is the mean
  /// A second look at the series, so many steps before each sample, shows what lies above the highest frequency. The
  /// golden section keeps it out of step with what the samples miss. It is 0 where nothing can be missed.
  Step lead = 0;

  [[nodiscard]] std::size_t bins() const { return samples / 2 + 1; }
  /// All samples of a trial that enter a periodogram.
  [[nodiscard]] double analysed() const { return static_cast<double>(samples * count * series); }
};

class SpectrumObserver : public Observer {
 public:
  SpectrumObserver(const System& system, const Segments& segments, std::span<const double> window)
      : system_(system),
        segments_(segments),
        window_(window),
        samples_(segments.series * segments.samples),
        power_(segments.bins()),
        earlier_(segments.series) {}

  void event(std::size_t unit, Step step) override {
    if (!segments_.of_events) return;
    add(segments_.series > 1 ? unit : 0, step, 1);
    fine_sum_ += 1;
  }

  [[nodiscard]] Step next_sample(Step step) const override {
    if (segments_.of_events) return never;
    const Step next = segments_.sampling.next(step);
    return next - segments_.lead >= step ? next - segments_.lead : next;
  }

  void sample(Step step, const Snapshot& state) override {
    const auto [index, offset] = std::div(step - system_.clock.transient, segments_.sampling.interval);
    const auto sample = static_cast<std::size_t>(index - 1);
    const bool is_compared = segments_.lead > 0 && sample < segments_.samples * segments_.count;
    for (std::size_t series = 0; series < segments_.series; ++series) {
      const double value = state.probed(0, series);
      if (offset != 0) {
        earlier_[series] = value;
        continue;
      }
      add(series, step, value);
      const double change = is_compared ? (value - earlier_[series]) * window_[sample % segments_.samples] : 0;
      fine_sum_ += change * change;
    }
  }

  void finish(TrialRow row) override {
    close_before(segments_.count);
    const double every = system_.clock.time(segments_.sampling.interval);
    const double height = segments_.of_events ? 1 / (every * static_cast<double>(segments_.units)) : 1;
    const double scale = 2 * height * height * every / segments_.analysed();
    const std::span<double> power = row.values("power");
    for (std::size_t k = 0; k < power_.size(); ++k) power[k] = scale * power_[k];
    row.set("aliasing", segments_.of_events
                            ? fine_sum_ * every /
                                  (system_.clock.duration() * static_cast<double>(segments_.units * segments_.series))
                            : aliased_variance(power));
    if (segments_.line == 0) return;
    double background = 0;
    for (std::size_t d = nearest_background; d <= farthest_background; ++d) {
      background += power[segments_.line - d] + power[segments_.line + d];
    }
    row.set("peak_power", power[segments_.line]);
    row.set("background_power", background / (2 * (farthest_background - nearest_background + 1)));
  }

  void archive(Archive& io) override {
    io(segment_, samples_, power_);
    if (io.version >= 2) {
      for (double& value : earlier_) io(value);
      io(fine_sum_);
    } else {
      fine_sum_ = undefined;
    }
  }

 private:
  /// The mean square change over the lead exceeds what the spectrum explains by about twice this variance.
  [[nodiscard]] double aliased_variance(std::span<const double> power) const {
    const auto samples = static_cast<double>(segments_.samples);
    const double turn = 2 * std::numbers::pi * static_cast<double>(segments_.lead) /
                        static_cast<double>(segments_.sampling.interval) / samples;
    double explained = 0;
    for (std::size_t k = 1; k < power.size(); ++k) {
      explained += (2 * k == segments_.samples ? 1 : 2) * power[k] * (1 - std::cos(turn * static_cast<double>(k)));
    }
    explained /= samples * system_.clock.time(segments_.sampling.interval);
    return (fine_sum_ / segments_.analysed() - explained) / 2;
  }

  void add(std::size_t series, Step step, double value) {
    const auto index = static_cast<std::size_t>((step - system_.clock.transient - 1) / segments_.sampling.interval);
    close_before(index / segments_.samples);
    samples_[series * segments_.samples + index % segments_.samples] += value;
  }

  /// What is left after the last whole segment is never closed.
  void close_before(std::size_t segment) {
    if (segment <= segment_) return;
    for (std::size_t first = 0; first < samples_.size(); first += segments_.samples)
      add_periodogram(std::span(samples_).subspan(first, segments_.samples), power_);
    std::ranges::fill(samples_, 0);
    segment_ = segment;
  }

  const System& system_;
  const Segments& segments_;
  std::span<const double> window_;
  std::size_t segment_ = 0;
  std::vector<double> samples_;  ///< [series][sample]
  std::vector<double> power_;
  std::vector<double> earlier_;
  double fine_sum_ = 0;  ///< of the events, or of the squared changes since the earlier looks
};

/// With a periodic stimulus, a segment holds whole periods, so that the line falls on a bin.
Segments segments_of(const Options& options, const System& system, const UnitChoice& units) {
  const Clock& clock = system.clock;
  Segments segments{Sampling::after_transient(clock, system.own_steps(system.study_clock.interval(options)))};
  const double every = clock.time(segments.sampling.interval);
  const auto available = static_cast<double>(segments.sampling.count(clock));
  if (options("segment") > clock.duration() * (1 + 1e-9)) options.refuse("segment", "is longer than the duration");
  double samples =
      std::min(available, options.has("segment") ? std::round(options("segment") / every) : default_samples);
  if (const std::optional<Periodicity>& periodicity = system.stimulus.signal().periodicity) {
    const double period = periodicity->period / every;
    const double wanted = options.has("segment") ? std::round(samples / period) : default_periods;
    const double periods = std::min(wanted, tolerant_floor(available / period));
    if (periods < farthest_background + 2) {
      const std::string cause =
          fmt::format("must hold {} periods of the stimulus for the spectrum", farthest_background + 2);
      throw KeyError(options.has("segment") ? options.path_of("segment") : "time.duration", cause);
    }
    samples = std::min(available, std::round(periods * period));
    if (periods + farthest_background >= samples / 2) options.refuse("every", "is too long to resolve the stimulus");
    segments.line = static_cast<std::size_t>(periods);
  }
  if (samples < 4 || samples > limits::bins) {
    options.refuse("segment", fmt::format("holds {} samples, and needs 4 to {:g}", samples, limits::bins));
  }
  segments.samples = static_cast<std::size_t>(samples);
  segments.count = static_cast<std::size_t>(available / samples);
  segments.of_events = options.word("of") == "events";
  (units.is_each() ? segments.series : segments.units) = units.count();
  if (segments.of_events) require_events(options, system, "of");
  segments.lead = segments.of_events ? 0 : segments.sampling.golden_section();
  return segments;
}

class Spectrum : public Measure {
 public:
  Spectrum(const Options& options, const System& system)
      : Measure(options, system), segments_(segments_of(options, system, units())) {
    if (segments_.of_events) return;
    of_.emplace(options, "of", system,
                options.word("of") == "mean" ? system.first_variable().name : options.word("of"));
    probe_series(of_->value);
  }

  [[nodiscard]] GridTimes grid() const override {
    return {{system().clock.time(segments_.sampling.interval), path() + ".every"}};
  }

  void declare(Schema& schema) const override {
    const std::string first = of_ ? of_->unit : "";
    const std::string unit = segments_.of_events ? system().frequency_unit()
                             : first.empty()     ? system().type->time_unit
                                                 : unit_power(first, 2) + " " + system().type->time_unit;
    schema.dimensions.push_back({"frequency", "frequency", system().frequency_unit()});
    schema.add_mean({.name = "power",
                     .meaning = "power spectral density",
                     .unit = unit,
                     .dimension = "frequency",
                     .comment = caveat(segments_.of_events)});
    schema.fields.push_back({"aliasing", segments_.of_events ? "events of a unit for each sample"
                                                             : "variance above the highest frequency"});
    schema.fields.push_back({"peak_power", "power at the stimulus frequency", unit});
    schema.fields.push_back({"background_power", "power beside the stimulus frequency", unit});
    schema.outputs.push_back({"snr", "signal-to-noise ratio"});
  }

  void span(Extent& extent) const override {
    const double length = system().clock.time(segments_.sampling.interval) * static_cast<double>(segments_.samples);
    extent["frequency"] = {0, 1 / length, segments_.bins()};
  }

  void weigh(Workload& workload) const override {
    workload.bytes += static_cast<double>((segments_.series * segments_.samples + segments_.bins()) * sizeof(double));
    // The window, the transform's input and output, and its plan.
    const auto transform = static_cast<double>(4 * segments_.samples * sizeof(double));
    workload.shared_bytes += transform;
    workload.point_bytes += transform;
  }

  [[nodiscard]] Step sample_interval() const override { return segments_.sampling.interval; }
  std::unique_ptr<Observer> observe(std::size_t /*trial*/, Sink* /*sink*/) const override {
    if (segments_.lead > 0 && window_.empty()) window_ = hann_window(segments_.samples);
    return std::make_unique<SpectrumObserver>(system(), segments_, window_);
  }

  /// A ratio of means, since the mean of the trials' ratios is biased upward.
  void reduce(Fields trials, Summary& summary) const override {
    const std::vector<double>& peaks = trials["peak_power"].values;
    const std::vector<double>& backgrounds = trials["background_power"].values;
    const double background = mean_of(backgrounds).value;
    if (!(background > 0)) return;
    const double ratio = mean_of(peaks).value / background;
    std::vector<double> influence;
    for (std::size_t i = 0; i < peaks.size(); ++i)
      influence.push_back((peaks[i] - ratio * backgrounds[i]) / background);
    Estimate estimate = mean_of(influence, system().network.groups());
    estimate.value = ratio;
    summary.outputs["snr"] = {estimate};
  }

  [[nodiscard]] std::optional<bool> suits_barrier() const override {
    return of_ ? std::optional(of_->is_even()) : std::nullopt;
  }

  /// Counting events between two samples lowers a line by sinc^2, and leaves a flat background as it is.
  void warn(Warnings& warnings) const override {
    if (of_) of_->warn_of_angle(warnings);
    warn_of_later_period(warnings);
    if (!segments_.of_events || segments_.line == 0) return;
    const Signal& signal = system().stimulus.signal();
    const Model& model = system().model;
    if (model.event.both_ways && !model.drives_barrier && signal.amplitude != 0 && !signal.waveform->jumps()) {
      warnings.push_back(
          {path() + ".of", fmt::format("is events, and they go both ways, so a symmetric system has its line at twice "
                                       "the frequency of the stimulus, where snr does not look; take of: {0}, or of: "
                                       "sign({0})",
                                       system().type->variables[model.event.variable].name)});
    }
    const double loss = 1 - counting_gain(segments_.line);
    if (loss <= 0.05 || segments_.sampling.interval == 1) return;
    warnings.push_back(
        {path() + ".every", fmt::format("is so long against the period that the line is lowered by {:.2g}%, and its "
                                        "harmonics alias; take a tenth of the period or less",
                                        100 * loss)});
  }

  void review(ConstFields trials, const Summary& summary, Warnings& warnings) const override {
    if (of_) of_->warn_of_gaps(trials["power"], warnings);
    const Estimate aliasing = mean_of(trials["aliasing"].values);
    if (segments_.of_events && segments_.line > 0)
      warn_of_few_pairs(aliasing, mean_of(trials["background_power"].values).value, warnings);
    if (segments_.sampling.interval == 1) return;
    if (segments_.of_events) {
      if (aliasing.value > 0.4) {
        warnings.push_back(
            {path() + ".every", fmt::format("holds {:.2g} events of a unit, so the firing rate lies near or above the "
                                            "highest frequency, and its peak aliases; take a shorter one",
                                            aliasing.value)});
      } else if (is_flattened(summary.outputs.at("power"), aliasing.value)) {
        warnings.push_back(
            {path() + ".every",
             "is too long for these trains: counting events between samples draws power toward that of "
             "a Poisson train, by more than 10% in the lower half of the frequencies; take a shorter one"});
      }
      return;
    }
    const double band = 0.5 / system().clock.time(segments_.sampling.interval);
    double variance = 0;
    for (const Estimate& bin : summary.outputs.at("power"))
      variance += bin.value * band / static_cast<double>(segments_.bins());
    const double aliased = std::abs(aliasing.value) - 2 * std::fmax(aliasing.error, 0);
    // Of a tail that falls with the square of the frequency, 0.4 of the mean over the band lands on low frequencies.
    const double background = mean_of(trials["background_power"].values).value;
    if (aliased > 0.05 * variance || (0.4 * aliased / band > 0.05 * background && aliased > 1e-4 * variance)) {
      warnings.push_back(
          {path() + ".every", fmt::format("is too long for this signal: about {:.2g}% of its variance lies above the "
                                          "highest frequency, and aliases into power and snr; take a shorter one",
                                          std::min(100.0, 100 * aliased / variance))});
    }
  }

 private:
  /// A lone event has a flat spectrum, so only pairs of events within a segment move snr away from 1 +- 0.
  void warn_of_few_pairs(const Estimate& events_in_sample, double background, Warnings& warnings) const {
    constexpr double least_pairs = 10;
    const double together = volley_size(events_in_sample, background);
    const double in_segment =
        events_in_sample.value * static_cast<double>(segments_.samples * segments_.units) / together;
    const auto segments = static_cast<double>(events_in_sample.count * segments_.count * segments_.series);
    if (!(segments * in_segment * in_segment / 2 < least_pairs)) return;
    const std::string volleys = together >= 2 ? fmt::format(", in volleys of about {:.0f} units", together) : "";
    warnings.push_back(
        {path(), fmt::format("has too few events, about {:.0f} in all{}: {}snr comes from pairs within a segment, so "
                             "neither it nor its error can be trusted; take a longer time.duration, or more trials",
                             segments * in_segment * together, volleys, prefix())});
  }

  /// How many units fire together, and so count as one event. Such volleys raise the background above that of a Poisson
  /// train by their size, and the variance of a trial's count too. The window can hide them from the first, and few
  /// trials from the second.
  [[nodiscard]] double volley_size(const Estimate& events_in_sample, double background) const {
    const Clock& clock = system().clock;
    const auto units = static_cast<double>(segments_.units);
    const double variance = std::pow(events_in_sample.error, 2) * static_cast<double>(events_in_sample.count);
    const double fano_factor =
        variance / events_in_sample.value * units * clock.duration() / clock.time(segments_.sampling.interval);
    return std::min(units, std::fmax(1, std::fmax(fano_factor, background / poisson_level(events_in_sample.value))));
  }

  /// The power of independent Poisson trains of this rate, 2 rate / N.
  [[nodiscard]] double poisson_level(double events_in_sample) const {
    return 2 * events_in_sample / system().clock.time(segments_.sampling.interval) /
           static_cast<double>(segments_.units);
  }

  /// Counting lowers the distance from the level of the highest frequencies, which is Poisson's, by sinc^2.
  [[nodiscard]] bool is_flattened(std::span<const Estimate> power, double events_in_sample) const {
    const double level = poisson_level(events_in_sample);
    const std::size_t judged = power.size() / 2;
    std::size_t shifted = 0;
    for (std::size_t k = 2; k < judged; ++k) {
      const double shift = std::abs(power[k].value - level) * (1 / counting_gain(k) - 1);
      shifted += shift > 0.1 * power[k].value && shift > 2 * power[k].error ? 1 : 0;
    }
    return 10 * shifted > judged;
  }

  [[nodiscard]] double counting_gain(std::size_t bin) const {
    const double angle = std::numbers::pi * static_cast<double>(bin) / static_cast<double>(segments_.samples);
    return std::pow(std::sin(angle) / angle, 2);
  }

  Segments segments_;
  std::optional<Observable> of_;        ///< none for events
  mutable std::vector<double> window_;  ///< for the earlier looks; made for the first trial
};

}  // namespace

MeasureType spectrum_type() {
  MeasureType type{
      {"spectrum",
       "The power spectrum, and the signal-to-noise ratio at the frequency of a periodic stimulus",
       "power = one-sided density, averaged over Hann-windowed segments; 2 rate for one Poisson train\n"
       "snr   = power at the stimulus frequency / mean power 3 to 8 bins to either side; 1 without a response\n"
       "A line's height, and so snr - 1, grows in proportion to the segment",
       {Option::of_kind(Option::Kind::expression, "of",
                        "what is analysed, averaged over the units; mean is the first variable")
            .or_word("events")
            .or_word("mean")
            .by_default("events"),
        interval_option(),
        Option::number("segment", undefined, "length of a segment; if left out, 32 periods or else 1024 samples",
                       positive),
        measured_units_option(true)}},
      make_measure<Spectrum>};
  type.note = [](const Options& options) { return caveat(options.word("of") == "events"); };
  return type;
}

}  // namespace stochres

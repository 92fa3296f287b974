// The autocorrelation of each series, about its own mean.
//
// That mean, the division by the variance, and the square of the noise in C each leave a bias that falls with the
// length of the record. Quenouille's jackknife takes it off: twice the value of the record, less that of its halves.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/limits.hpp"
#include "measure/bias.hpp"
#include "measure/lagged_products.hpp"
#include "measure/measure.hpp"

namespace stochres {
namespace {

constexpr std::size_t least_lags = 8;
constexpr Step default_lags = 256;
/// Every so many samples are followed by a look between two lags, which shows a rhythm that the lags alias.
constexpr Step samples_for_a_look = 7;

/// Of C^2, at every `stride`-th lag up to the lag `end`, in lags. Gregory's terms allow for the cusp that white noise
/// gives C at 0, and vanish where it is smooth.
double square_integral(std::span<const double> c, std::size_t stride, std::size_t end) {
  const auto square = [&](std::size_t lag) { return c[lag] * c[lag]; };
  double sum = (square(end) - square(0)) / 2;
  for (std::size_t lag = 0; lag < end; lag += stride) sum += square(lag);
  std::array<double, 5> differences{};
  for (std::size_t i = 0; i < differences.size(); ++i) differences[i] = square(i * stride);
  for (const double weight : {1.0 / 12, -1.0 / 24, 19.0 / 720, -3.0 / 160}) {
    for (std::size_t i = 0; i + 1 < differences.size(); ++i) differences[i] = differences[i + 1] - differences[i];
    sum += weight * differences[0];
  }
  return sum * static_cast<double>(stride);
}

/// C of a record made of these parts, whose values are counted from `origin`. Undefined if it does not vary.
std::vector<double> correlation_of(std::span<const PairSums> parts, double origin) {
  double mean = 0;
  for (const PairSums& part : parts) mean += part.mean() / static_cast<double>(parts.size());
  std::vector<double> c(parts.front().products.size());
  for (const PairSums& part : parts) {
    for (std::size_t lag = 0; lag < c.size(); ++lag) c[lag] += part.covariance(lag, mean);
  }
  const bool varies = c[0] > 1e-13 * mean * mean + 1e-28 * origin * origin;
  const double variance = varies ? c[0] : undefined;
  for (double& value : c) value /= variance;
  return c;
}

/// What a trial gives, summed over its series. Times are in lags.
struct Correlations {
  std::vector<double> curve;
  double time = 0;
  double tail = 0;      ///< the part of the time from the last quarter of the lags
  double thinning = 0;  ///< its change when every other lag is left out
  double halving = 0;   ///< what the jackknife has taken off
  double noise = 0;     ///< the part of that from the square of the noise in C
  double fall = 0;      ///< 1 - C at the looks

  void add(const std::array<PairSums, 2>& halves, double origin, double share, double square_change) {
    const double mean = (halves[0].mean() + halves[1].mean()) / 2;
    fall += share * square_change / (halves[0].covariance(0, mean) + halves[1].covariance(0, mean));
    const std::vector<double> whole = correlation_of(halves, origin);
    std::vector<double> first = correlation_of({halves.data(), 1}, origin);
    const std::vector<double> second = correlation_of({&halves[1], 1}, origin);
    const double of_whole = add_curve(whole, 2 * share);
    halving += share * ((add_curve(first, -share / 2) + add_curve(second, -share / 2)) / 2 - of_whole);
    std::ranges::transform(first, second, first.begin(), std::minus{});
    noise += share * square_integral(first, 1, curve.size() - 1) / 4;
  }

 private:
  /// Returns its own time.
  double add_curve(std::span<const double> c, double weight) {
    for (std::size_t lag = 0; lag < c.size(); ++lag) curve[lag] += weight * c[lag];
    const std::size_t last = c.size() - 1;
    const double own = square_integral(c, 1, last);
    time += weight * own;
    tail += weight * (own - square_integral(c, 1, last - last / 4));
    thinning += weight * (square_integral(c, 2, last / 2 * 2) - square_integral(c, 1, last / 2 * 2));
    return own;
  }
};

class AutocorrelationObserver : public Observer {
 public:
  AutocorrelationObserver(const Clock& clock, Sampling sampling, const Grid& lags, std::size_t series)
      : sampling_(sampling),
        lags_(lags),
        half_(sampling.count(clock) / 2),
        changes_(series),
        origins_(series),
        streams_(series, LaggedProducts(lags.size - 1)) {}

  [[nodiscard]] Step next_sample(Step step) const override { return step <= look_ ? look_ : sampling_.next(step); }

  void sample(Step step, const Snapshot& state) override {
    if (step == look_) return look(state.probed);
    if (taken_ == 2 * half_) return;
    if (taken_ % samples_for_a_look == 0 && sampling_.interval > 1) look_ = step + sampling_.golden_section();
    for (std::size_t i = 0; i < streams_.size(); ++i) {
      if (taken_ == 0) origins_[i] = state.probed(0, i);
      if (taken_ == half_) first_halves_.push_back(streams_[i].take());
      streams_[i].add(state.probed(0, i) - origins_[i]);
    }
    ++taken_;
  }

  void finish(TrialRow row) override {
    const double share = 1 / static_cast<double>(streams_.size());
    Correlations all{std::vector<double>(lags_.size)};
    for (std::size_t i = 0; i < streams_.size(); ++i)
      all.add({first_halves_[i], LaggedProducts(streams_[i]).take()}, origins_[i], share, changes_[i] / looks_);
    std::ranges::copy(all.curve, row.values("autocorrelation").begin());
    row.set("correlation_time", all.time * lags_.step);
    row.set("correlation_time_on_halving", all.halving * lags_.step);
    row.set("correlation_time_noise", all.noise * lags_.step);
    row.set("correlation_time_on_thinning", all.thinning * lags_.step);
    const double place = static_cast<double>(sampling_.golden_section()) / static_cast<double>(sampling_.interval);
    row.set("autocorrelation_dip", all.fall - place * (1 - all.curve[1]));
    row.set("correlation_time_tail", all.tail * lags_.step);
  }

  void archive(Archive& io) override {
    io(taken_, look_, looks_, changes_, origins_, first_halves_);
    for (LaggedProducts& stream : streams_) io(stream);
  }

 private:
  void look(const Sample& values) {
    for (std::size_t i = 0; i < streams_.size(); ++i) {
      const double change = values(0, i) - origins_[i] - streams_[i].latest();
      changes_[i] += change * change;
    }
    looks_ += 1;
  }

  Sampling sampling_;
  const Grid& lags_;
  std::size_t half_;  ///< in samples
  std::size_t taken_ = 0;
  Step look_ = -1;
  double looks_ = 0;
  std::vector<double> changes_;  ///< for each series, the sum of their squares from a sample to a look
  std::vector<double> origins_;  ///< the first value of each series
  std::vector<LaggedProducts> streams_;
  std::vector<PairSums> first_halves_;
};

/// In steps.
double longest_lag(const Options& options, const Clock& clock) {
  if (options("max_lag") > clock.duration() / 4 * (1 + 1e-9))
    options.refuse("max_lag", fmt::format("is longer than a quarter of the duration, {:g}", clock.duration()));
  if (options.has("max_lag")) return clock.steps(options("max_lag"));
  return static_cast<double>(std::min(default_lags * clock.interval(options), (clock.end - clock.transient) / 10));
}

class Autocorrelation : public Measure {
 public:
  Autocorrelation(const Options& options, const System& system)
      : Measure(options, system),
        of_(options, "of", system),
        sampling_(options, system,
                  {{&of_.value, 1}, static_cast<Step>(longest_lag(options, system.study_clock) / 32)}) {
    const Step interval = sampling_.steps().interval;
    const double longest = std::ldexp(longest_lag(options, system.study_clock), -system.doublings);
    const double count = std::floor(longest / static_cast<double>(interval));
    if (count < least_lags || count > limits::bins) {
      std::string key = options.has("every") ? options.path_of("every") : "time.duration";
      if (options.has("max_lag")) key = options.path_of("max_lag");
      throw KeyError(key, fmt::format("gives the autocorrelation {} lags of {:g}, and it needs {} to {:g}", count,
                                      system.clock.time(interval), least_lags, limits::bins));
    }
    lags_ = {0, system.clock.time(interval), static_cast<std::size_t>(count) + 1};
    probe_series(of_.value);
  }

  [[nodiscard]] GridTimes grid() const override { return {{lags_.step, path() + ".every"}}; }

  void declare(Schema& schema) const override {
    const std::string& unit = system().type->time_unit;
    schema.dimensions.push_back({"time_lag", "lag", unit});
    schema.add_mean({"autocorrelation", "autocorrelation of " + of_.text, "", "time_lag"});
    schema.add_mean({"correlation_time", "integral of the squared autocorrelation", unit});
    schema.fields.push_back({"correlation_time_on_halving", "bias of a short record that has been taken off", unit});
    schema.fields.push_back({"correlation_time_noise", "part of that bias from the square of the noise in C", unit});
    schema.fields.push_back({"correlation_time_on_thinning", "change when every other lag is left out", unit});
    schema.fields.push_back({"autocorrelation_dip", "how far C lies below the line between its first two lags"});
    schema.fields.push_back({"correlation_time_tail", "part from the last quarter of the lags", unit});
  }

  void span(Extent& extent) const override { extent["time_lag"] = lags_; }

  void weigh(Workload& workload) const override {
    const std::size_t block = LaggedProducts::block_size(lags_.size - 1);
    workload.bytes += static_cast<double>(series() * (block + 4 * lags_.size + 32) * sizeof(double));
    // The transform's arrays and plans, and the copies of one series at the end.
    const auto transform = static_cast<double>((8 * block + 8 * lags_.size) * sizeof(double));
    workload.shared_bytes += transform;
    workload.point_bytes += transform / 2;
  }

  [[nodiscard]] Step sample_interval() const override { return sampling_.steps().interval; }
  std::unique_ptr<Observer> observe(std::size_t /*trial*/, Sink* /*sink*/) const override {
    return std::make_unique<AutocorrelationObserver>(system().clock, sampling_.steps(), lags_, series());
  }

  void warn(Warnings& warnings) const override {
    sampling_.warn(warnings);
    of_.warn_of_angle(warnings);
  }

  void review(ConstFields trials, const Summary& summary, Warnings& warnings) const override {
    sampling_.review(warnings);
    of_.warn_of_gaps(trials["correlation_time"], warnings, ", or constant for half the record,");
    const Estimate time = estimate_of(summary, "correlation_time");
    const auto mean_of_part = [&](const std::string& part) {
      return mean_of(trials["correlation_time_" + part].values, system().network.groups());
    };
    // The jackknife leaves a bias of the second order in what it took off. The noise goes with the number of pairs.
    const double noise = mean_of_part("noise").value;
    const double rest = mean_of_part("on_halving").value - noise;
    const double lost_pairs = lags_.at(lags_.size - 1) / system().clock.duration();
    if (bias_matters(2 * rest * rest / time.value + noise * lost_pairs, time)) {
      warnings.push_back(
          {path(), fmt::format("the record is short for these lags and this correlation: a bias of {:.2g}% "
                               "is taken off correlation_time, and some of it remains; take a longer time.duration",
                               100 * std::abs((std::abs(rest) + noise) / time.value))});
    }
    const Estimate tail = mean_of_part("tail");
    if (const double clear = tail.value - 2 * std::fmax(tail.error, 0); clear > 0 && bias_matters(clear, time)) {
      warnings.push_back({path() + ".max_lag",
                          fmt::format("ends before the autocorrelation has decayed: the last quarter of the lags gives "
                                      "{:.2g}% of correlation_time; take more than {:g}",
                                      100 * tail.value / time.value, lags_.at(lags_.size - 1))});
    }
    const Estimate dip = mean_of(trials["autocorrelation_dip"].values);
    if (bias_matters(mean_of_part("on_thinning").value / 8, time) || dip.value > 0.1 + 2 * std::fmax(dip.error, 0)) {
      warnings.push_back({path() + (sampling_.steps().interval > 1 ? ".every" : ""),
                          fmt::format("the autocorrelation changes so much between two lags that correlation_time is "
                                      "off; sample more often than every {:g}",
                                      lags_.step)});
    }
  }

 private:
  Observable of_;
  MeanSampling sampling_;
  Grid lags_;
};

}  // namespace

MeasureType autocorrelation_type() {
  return {{"autocorrelation",
           "The normalised autocorrelation function and the correlation time",
           "autocorrelation = C(lag) = covariance of x(t) and x(t + lag) / variance, with x averaged over the units\n"
           "correlation_time = integral of C^2 from 0 to max_lag (Pikovsky and Kurths)",
           {Observable::option("the x of the formula"),
            Option::number("max_lag", undefined, "the longest lag; if left out, 256 samples or a tenth of the duration",
                           positive),
            MeanSampling::option("less to give 32 lags"), measured_units_option(true)}},
          make_measure<Autocorrelation>};
}

}  // namespace stochres

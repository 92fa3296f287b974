// The Fourier component z = (2/T) integral of x exp(-i omega t) over whole periods.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "measure/bias.hpp"
#include "measure/coherent_response.hpp"
#include "measure/measure.hpp"
#include "measure/sine_fit.hpp"
#include "measure/whole_periods.hpp"

namespace stochres {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;

class ResponseObserver : public Observer {
 public:
  ResponseObserver(const WholePeriods& periods, Step interval, std::size_t series)
      : periods_(periods), sampling_{periods.first, interval}, before_(periods.first) {
    fits_.emplace_back(periods.steps, interval, series);
    for (const double other : periods.leaking) fits_.emplace_back(other, interval, series);
  }

  [[nodiscard]] Step next_sample(Step step) const override {
    return step > periods_.last ? never : std::min(sampling_.next(step), periods_.last);
  }

  void sample(Step step, const Snapshot& state) override {
    const Step after = std::min(step + sampling_.interval, periods_.last);
    const auto weight = static_cast<double>(after - std::exchange(before_, step));  // the trapezoidal rule
    for (SineFit& fit : fits_) fit.add(step, weight, [&](std::size_t series) { return state.probed(0, series); });
  }

  void finish(TrialRow row) override {
    const std::span<double> real = row.values("z_real");
    const std::span<double> imaginary = row.values("z_imag");
    double size = 0;
    double growth = 0;
    double shift = 0;
    double leak = 0;
    for (std::size_t i = 0; i < real.size(); ++i) {
      const auto [z, unresolved] = fits_.front().component(i);
      real[i] = z.real();
      imaginary[i] = z.imag();
      size += std::abs(z);
      growth += (std::abs(z + unresolved) + std::abs(z - unresolved)) / 2 - std::abs(z);
      shift += std::abs(unresolved);
      for (std::size_t k = 1; k < fits_.size(); ++k)
        leak += std::abs(fits_[k].component(i).z) * periods_.leak_from(periods_.leaking[k - 1]);
    }
    const auto count = static_cast<double>(real.size());
    row.set("Q", size / count);
    row.set("Q_on_thinning", growth / count);
    row.set("z_on_thinning", shift / count);
    row.set("z_leak", leak / count);
  }

  void archive(Archive& io) override {
    io(before_);
    for (SineFit& fit : fits_) io(fit);
  }

 private:
  const WholePeriods& periods_;
  Sampling sampling_;
  Step before_;
  std::vector<SineFit> fits_;  ///< of the response, and of each drive that leaks into it
};

class Response : public Measure {
 public:
  Response(const Options& options, const System& system)
      : Measure(options, system),
        of_(options, "of", system),
        periods_(options, system),
        sampling_(options, system,
                  {{&of_.value, 1}, longest_interval(), std::ldexp(periods_.steps, system.doublings)}) {
    if (3 * static_cast<double>(sampling_.steps().interval) > periods_.steps)
      options.refuse("every",
                     fmt::format("leaves fewer than three samples in a period, {:g}", full_turn / periods_.omega));
    probe_series(of_.value);
  }

  void declare(Schema& schema) const override {
    const std::string& per = system().type->stimulus_unit;
    schema.add_mean({.name = "Q",
                     .meaning = "Fourier response of " + of_.text,
                     .unit = of_.unit,
                     .comment = "the mean of abs(z) over the trials, to which noise adds, less so in a longer record"});
    schema.outputs.push_back({"gain", "response over the signal's amplitude",
                              of_.unit.empty() || per.empty() ? "" : fmt::format("{}/({})", of_.unit, per)});
    schema.outputs.push_back({"phase_lag", "lag of the response", "rad"});
    const std::string dimension = units().is_each() ? "response_unit" : "";
    if (units().is_each()) schema.dimensions.push_back(Quantity::integer(dimension, "unit"));
    schema.fields.push_back({"z_real", "real part of the Fourier component", of_.unit, dimension});
    schema.fields.push_back({"z_imag", "imaginary part of the Fourier component", of_.unit, dimension});
    schema.fields.push_back({"Q_on_thinning", "change of Q when every other sample is left out", of_.unit});
    schema.fields.push_back({"z_on_thinning", "size of the change of z then", of_.unit});
    schema.fields.push_back({"z_leak", "the most that other drives add to z", of_.unit});
  }

  void span(Extent& extent) const override {
    if (units().is_each()) extent["response_unit"] = {0, 1, series()};
  }

  void weigh(Workload& workload) const override {
    workload.bytes += static_cast<double>(series() * (1 + periods_.leaking.size()) * SineFit::series_bytes);
    workload.reducing_bytes += 2 * sizeof(double);
  }

  [[nodiscard]] Step sample_interval() const override { return sampling_.steps().interval; }
  std::unique_ptr<Observer> observe(std::size_t /*trial*/, Sink* /*sink*/) const override {
    return std::make_unique<ResponseObserver>(periods_, sampling_.steps().interval, series());
  }

  void reduce(Fields trials, Summary& summary) const override {
    const CoherentResponse response(trials["z_real"], trials["z_imag"], system().network.groups());
    if (has_gain()) {
      const double amplitude = std::abs(system().stimulus.signal().amplitude);
      summary.outputs["gain"] = {
          {response.size.value / amplitude, response.size.error / amplitude, response.size.count}};
    }
    Estimate lag = response.angle;
    lag.value = std::remainder(reference_phase() - full_turn / 4 - lag.value, full_turn);
    summary.outputs["phase_lag"] = {lag};
  }

  [[nodiscard]] std::optional<bool> suits_barrier() const override { return of_.is_even(); }

  void warn(Warnings& warnings) const override {
    sampling_.warn(warnings);
    of_.warn_of_angle(warnings);
    warn_of_later_period(warnings);
    const Signal* term = term_at_omega();
    if (term != nullptr && term->periodicity->since > system().clock.time(periods_.first) * (1 + 1e-9)) {
      warnings.push_back({"time.transient", fmt::format("ends before the stimulus starts, at {:g}, so {} is too low",
                                                        term->periodicity->start, prefix() + "Q")});
    }
  }

  void review(ConstFields trials, const Summary& summary, Warnings& warnings) const override {
    sampling_.review(warnings);
    of_.warn_of_gaps(trials["Q"], warnings);
    const Estimate q = estimate_of(summary, "Q");
    review_noise(trials, q, warnings);
    if (const double leak = mean_of(trials["z_leak"].values).value; leak > 0.02 * q.value && !(leak < q.error / 2)) {
      warnings.push_back(
          {"time.duration", fmt::format("holds no whole number of periods of another drive, which leaks into {}Q by up "
                                        "to {:.2g}%; take one that does, or a longer one",
                                        prefix(), 100 * leak / q.value)});
    } else if (sampling_.steps().interval > 1 && is_aliased(trials, q)) {
      warnings.push_back({path() + ".every", fmt::format("is too long for {}, whose fast changes alias into Q; take a "
                                                         "shorter one than {:g}",
                                                         of_.text, system().clock.time(sampling_.steps().interval))});
    }
  }

 private:
  [[nodiscard]] bool has_gain() const {
    const Signal& signal = system().stimulus.signal();
    return signal.periodicity && signal.amplitude != 0;
  }

  /// In the study's steps.
  [[nodiscard]] Step longest_interval() const {
    const double own = std::min(periods_.steps / 8, static_cast<double>(periods_.last - periods_.first) / 64);
    return static_cast<Step>(std::ldexp(own, system().doublings));
  }

  /// The first term of the stimulus that has this frequency, or null.
  [[nodiscard]] const Signal* term_at_omega() const {
    const std::vector<Signal>& terms = system().stimulus.terms;
    const auto found = std::ranges::find_if(
        terms, [&](const Signal& term) { return term.periodicity && periods_.matches(term.periodicity->period); });
    return found == terms.end() ? nullptr : &*found;
  }

  /// The lag is counted from sin(omega t + this). A harmonic of the signal has that multiple of its phase.
  [[nodiscard]] double reference_phase() const {
    const Signal* own = term_at_omega();
    const Signal& term = own != nullptr ? *own : system().stimulus.signal();
    if (!term.periodicity) return 0;
    const double harmonic = std::round(periods_.omega * term.periodicity->period / full_turn);
    if (!periods_.matches(term.periodicity->period / harmonic)) return 0;
    return harmonic * (term.periodicity->phase + (term.amplitude < 0 ? full_turn / 2 : 0));
  }

  void review_noise(ConstFields trials, const Estimate& q, Warnings& warnings) const {
    const CoherentResponse response(trials["z_real"], trials["z_imag"], system().network.groups());
    if (q.count == 1 && system().is_noisy()) {
      warnings.push_back(
          {path(), "comes from one trial, whose noise inflates Q and gain by an unknown amount; take more trials"});
    } else if (response.size.value < 3 * response.noise || bias_matters(response.inflation, response.size)) {
      warnings.push_back(
          {path(), fmt::format("the response hardly stands out of the noise, which inflates {} and makes phase_lag "
                               "uncertain; take a longer time.duration, or a stronger signal",
                               has_gain() ? "gain" : "Q")});
    } else if (q.value > 2 * response.size.value) {
      warnings.push_back({path(), fmt::format("more than half of Q is noise, or a rhythm that is not locked to the "
                                              "signal; {}take a longer time.duration",
                                              has_gain() ? "read gain, or " : "")});
    }
  }

  /// What aliases at random inflates Q, and thinning adds one to three times as much again. What aliases alike in all
  /// trials shifts it to first order.
  [[nodiscard]] static bool is_aliased(ConstFields trials, const Estimate& q) {
    const double shift = mean_of(trials["z_on_thinning"].values).value;
    const bool is_random = q.error * std::sqrt(static_cast<double>(q.count)) > 0.2 * shift;
    return bias_matters(mean_of(trials["Q_on_thinning"].values).value / 2, q) || (!is_random && shift > 0.02 * q.value);
  }

  Observable of_;
  WholePeriods periods_;
  MeanSampling sampling_;
};

}  // namespace

MeasureType response_type() {
  return {{"response",
           "The Fourier response at one frequency",
           "z = (2/T) integral of x exp(-i omega t) dt over whole periods, with x averaged over the units\n"
           "Q = mean of abs(z) over the trials\n"
           "gain = abs(mean of z) / amplitude of the signal, and phase_lag is its angle behind the stimulus",
           {Observable::option("the x of the formula"),
            Option::number("omega", undefined, "angular frequency; that of the signal if left out", positive),
            MeanSampling::option("less to give 8 samples in each period"), measured_units_option(true)}},
          make_measure<Response>};
}

}  // namespace stochres

// The Fourier component z = (2/T) integral of x exp(-i omega t) over whole periods.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <numbers>
#include <utility>

#include "measure/bias.hpp"
#include "measure/coherent_response.hpp"
#include "measure/measure.hpp"
#include "measure/sine_fit.hpp"

namespace stochres {
namespace {

using Complex = std::complex<double>;
constexpr double full_turn = 2 * std::numbers::pi;

/// The whole periods after the transient.
struct Periods {
  double omega = 0;
  double steps = 0;  ///< of one
  Step first = 0;
  Step last = 0;
};

double omega_of(const Options& options, const System& system) {
  if (options.has("omega")) return options("omega");
  if (const auto& periodicity = system.stimulus.signal().periodicity) return full_turn / periodicity->period;
  const std::vector<double>& own = system.model.periods;
  if (own.empty() || std::ranges::min(own) != std::ranges::max(own))
    options.refuse("omega", "missing; without a periodic signal, give the angular frequency to look at");
  return full_turn / own.front();
}

Periods periods_of(const Options& options, const System& system) {
  const Clock& clock = system.clock;
  const double omega = omega_of(options, system);
  const double steps = full_turn / omega / clock.dt;
  if (steps < 3) options.refuse("omega", "leaves fewer than three steps for a period");
  // The duration was rounded to whole steps.
  const double count = std::floor((static_cast<double>(clock.end - clock.transient) + 0.5) / steps);
  if (count < 1) {
    throw KeyError("time.duration", fmt::format("must hold a period, {:g}, for {}", full_turn / omega, options.path()));
  }
  return {omega, steps, clock.transient, std::min<Step>(clock.end, clock.transient + std::llround(count * steps))};
}

class ResponseObserver : public Observer {
 public:
  ResponseObserver(const Periods& periods, Step interval, std::size_t series)
      : periods_(periods),
        sampling_{periods.first, interval},
        rotation_(phasor_at(interval)),
        phasor_(phasor_at(periods.first)),
        before_(periods.first),
        fit_(series) {}

  [[nodiscard]] Step next_sample(Step step) const override {
    return step > periods_.last ? never : std::min(sampling_.next(step), periods_.last);
  }

  void sample(Step step, const Snapshot& state) override {
    if (step == periods_.last) phasor_ = phasor_at(step);
    const Step after = std::min(step + sampling_.interval, periods_.last);
    const auto weight = static_cast<double>(after - std::exchange(before_, step));  // the trapezoidal rule
    fit_.add(weight, phasor_, [&](std::size_t series) { return state.probed(0, series); });
    phasor_ *= rotation_;
  }

  void finish(TrialRow row) override {
    const std::span<double> real = row.values("z_real");
    const std::span<double> imaginary = row.values("z_imag");
    std::array<double, 3> totals{};
    for (std::size_t i = 0; i < real.size(); ++i) {
      const auto [z, unresolved] = fit_.component(i);
      real[i] = z.real();
      imaginary[i] = z.imag();
      totals[0] += std::abs(z);
      totals[1] += (std::abs(z + unresolved) + std::abs(z - unresolved)) / 2 - std::abs(z);
      totals[2] += std::abs(unresolved);
    }
    const auto count = static_cast<double>(real.size());
    row.set("Q", totals[0] / count);
    row.set("Q_on_thinning", totals[1] / count);
    row.set("z_on_thinning", totals[2] / count);
  }

  void archive(Archive& io) override {
    std::array parts{phasor_.real(), phasor_.imag()};
    io(before_, parts, fit_);
    phasor_ = {parts[0], parts[1]};
  }

 private:
  [[nodiscard]] Complex phasor_at(Step step) const {
    return std::polar(1.0, full_turn * std::fmod(static_cast<double>(step), periods_.steps) / periods_.steps);
  }

  const Periods& periods_;
  Sampling sampling_;
  Complex rotation_;
  Complex phasor_;
  Step before_;
  SineFit fit_;
};

class Response : public Measure {
 public:
  Response(const Options& options, const System& system)
      : Measure(options, system),
        of_(options, "of", system),
        periods_(periods_of(options, system)),
        sampling_(options, system,
                  {{&of_.value, 1},
                   std::min(static_cast<Step>(periods_.steps / 8), (periods_.last - periods_.first) / 64),
                   periods_.steps}) {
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
  }

  void span(Extent& extent) const override {
    if (units().is_each()) extent["response_unit"] = {0, 1, series()};
  }

  void weigh(Workload& workload) const override {
    workload.bytes += static_cast<double>(series() * SineFit::series_bytes);
    workload.reducing_bytes += 2 * sizeof(double);
  }

  std::unique_ptr<Observer> observe(std::size_t /*trial*/, Sink* /*sink*/) const override {
    return std::make_unique<ResponseObserver>(periods_, sampling_.steps().interval, series());
  }

  void reduce(Fields trials, Summary& summary) const override {
    const CoherentResponse response(trials["z_real"], trials["z_imag"], system().network.groups());
    if (const Signal& signal = system().stimulus.signal(); signal.periodicity && signal.amplitude != 0) {
      const double amplitude = std::abs(signal.amplitude);
      summary.outputs["gain"] = {
          {response.size.value / amplitude, response.size.error / amplitude, response.size.count}};
    }
    Estimate lag = response.angle;
    lag.value = std::remainder(reference_phase() - full_turn / 4 - lag.value, full_turn);
    summary.outputs["phase_lag"] = {lag};
  }

  [[nodiscard]] bool suits_barrier() const override { return of_.is_even(); }

  void warn(Warnings& warnings) const override {
    sampling_.warn(warnings);
    of_.warn_of_angle(warnings);
    const Signal* term = term_at_omega();
    const double begin = system().clock.time(periods_.first);
    // Only a sine, which is there from the start, has its first onset within a period.
    if (term != nullptr && term->periodicity->start >= begin + term->periodicity->period) {
      warnings.push_back({"time.transient", fmt::format("ends before the stimulus starts, at {:g}, so {} is too low",
                                                        term->periodicity->start, prefix() + "Q")});
    }
  }

  void review(ConstFields trials, const Summary& summary, Warnings& warnings) const override {
    sampling_.review(warnings);
    of_.warn_of_gaps(trials["Q"], warnings);
    const Estimate q = estimate_of(summary, "Q");
    const CoherentResponse response(trials["z_real"], trials["z_imag"], system().network.groups());
    if (response.size.value < 3 * response.noise || bias_matters(response.inflation, response.size)) {
      warnings.push_back({path(),
                          "the response hardly stands out of the noise, which inflates gain and makes phase_lag "
                          "uncertain; take a longer time.duration, or a stronger signal"});
    } else if (q.value > 2 * response.size.value) {
      warnings.push_back({path(),
                          "more than half of Q is noise, or a rhythm that is not locked to the signal; read gain, or "
                          "take a longer time.duration"});
    }
    if (sampling_.steps().interval > 1 && is_aliased(trials, q)) {
      warnings.push_back({path() + ".every", fmt::format("is too long for {}, whose fast changes alias into Q; take a "
                                                         "shorter one than {:g}",
                                                         of_.text, system().clock.time(sampling_.steps().interval))});
    }
  }

 private:
  /// The first term of the stimulus that has this frequency, or null.
  [[nodiscard]] const Signal* term_at_omega() const {
    const std::vector<Signal>& terms = system().stimulus.terms;
    const auto found = std::ranges::find_if(terms, [&](const Signal& term) {
      return term.periodicity && std::abs(term.periodicity->period * periods_.omega / full_turn - 1) < 1e-4;
    });
    return found == terms.end() ? nullptr : &*found;
  }

  /// The lag is counted from sin(omega t + this).
  [[nodiscard]] double reference_phase() const {
    const Signal* term = term_at_omega();
    return term == nullptr ? 0 : term->periodicity->phase + (term->amplitude < 0 ? full_turn / 2 : 0);
  }

  /// What aliases at random inflates Q, and thinning adds one to three times as much again. What aliases alike in all
  /// trials shifts it to first order.
  [[nodiscard]] static bool is_aliased(ConstFields trials, const Estimate& q) {
    const double shift = mean_of(trials["z_on_thinning"].values).value;
    const bool is_random = q.error * std::sqrt(static_cast<double>(q.count)) > 0.2 * shift;
    return bias_matters(mean_of(trials["Q_on_thinning"].values).value / 2, q) || (!is_random && shift > 0.02 * q.value);
  }

  Observable of_;
  Periods periods_;
  MeanSampling sampling_;
};

}  // namespace

MeasureType response_type() {
  Option every = interval_option();
  every.help += ", or fewer, so that every period holds 8 samples";
  return {{"response",
           "The Fourier response at one frequency",
           "z = (2/T) integral of x exp(-i omega t) dt over whole periods, with x averaged over the units\n"
           "Q = mean of abs(z) over the trials\n"
           "gain = abs(mean of z) / amplitude of the signal, and phase_lag is its angle behind the stimulus",
           {Observable::option("x"),
            Option::number("omega", undefined, "angular frequency; that of the signal if left out", positive), every,
            measured_units_option(true)}},
          make_measure<Response>};
}

}  // namespace stochres

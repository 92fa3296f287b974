// When the state of a trial is sampled.
#pragma once

#include <limits>
#include <optional>

#include "model/system.hpp"

namespace stochres {

/// The steps first, first + interval, ... up to the end of the trial.
struct Sampling {
  Step first = 0;
  Step interval = 1;
  /// Then each comes up to an interval early, by steps of the golden section, so that no round period locks them.
  bool is_staggered = false;
  Step grain = 1;  ///< of which that lead is a multiple

  /// At the end of each interval after the transient.
  static Sampling after_transient(const Clock& clock, Step interval) { return {clock.transient + interval, interval}; }

  [[nodiscard]] Step next(Step step) const {
    const Step index = step <= first ? 0 : (step - first + interval - 1) / interval;
    if (!is_staggered) return first + index * interval;
    return staggered(index) >= step ? staggered(index) : staggered(index + 1);
  }
  [[nodiscard]] Step staggered(Step index) const {
    const std::uint64_t share = (static_cast<std::uint64_t>(index + 1) * 0x9e3779b97f4a7c15U) >> 32U;
    const auto grains = static_cast<Step>(share * static_cast<std::uint64_t>(interval / grain) >> 32U);
    return first + index * interval - grains * grain;
  }
  /// The steps to a place between two samples that is out of step with what they miss; 0 if there is none.
  [[nodiscard]] Step golden_section() const { return std::llround(0.382 * static_cast<double>(interval)); }
  [[nodiscard]] std::size_t count(const Clock& clock) const {
    return static_cast<std::size_t>((clock.end - first) / interval + 1);
  }
};

/// The samples of a time mean, from the key `every`. They must cover the phases of a periodic drive evenly, so the
/// default gives way to a shorter interval where it would not. All is worked out in the study's steps, so
/// that a rung samples at the same times where it can.
class MeanSampling {
 public:
  /// Beside those of the system.
  struct Needs {
    std::span<const Expr> sampled;  ///< they may hold the stimulus, and periods of their own
    Step longest = std::numeric_limits<Step>::max();
    double line = 0;       ///< the period of a Fourier component that is taken, in steps, onto which no drive may alias
    std::size_t bins = 0;  ///< of a histogram, in each of which the default puts many phases of a drive
  };

  MeanSampling(const Options& options, const System& system, const Needs& needs);
  /// By default at least 256 samples, each in the middle of its interval, or staggered where no period is known.
  static MeanSampling for_integral(const Options& options, const System& system, std::span<const Expr> sampled,
                                   std::size_t bins = 0);

  [[nodiscard]] const Sampling& steps() const { return steps_; }
  /// Of an interval that is locked to a period.
  void warn(Warnings& warnings) const;
  /// Of samples that misrepresent a signal whose period is not known. It takes a pass over the signal.
  void review(Warnings& warnings) const;

  /// The key `every`. Its help says when the default is shortened.
  static Option option(const std::string& shorter = "a few steps less if the samples would lock to a periodic drive");
  static Option integral_option();
  /// For Type::correction of a measure that samples this way.
  static std::optional<Correction> correction(const Options& options, const Settings& settings);

 private:
  /// Above 1 if samples at this interval cover the phases of some drive unevenly.
  [[nodiscard]] double locking(Step interval, std::size_t bins = 0) const;
  /// The longest interval below a locked one that is clearly even, or else the most even of those near it.
  [[nodiscard]] Step even_interval(Step locked, std::size_t bins = 0) const;
  [[nodiscard]] bool misrepresents(const Waveform& waveform) const;

  const System& system_;
  bool feels_stimulus_;
  std::vector<Periodicity> smooth_drives_, pulses_;
  double line_;
  std::string key_;
  Step interval_;  ///< in the study's steps
  Sampling steps_;
  bool is_of_release_1_;
  bool matters_;
};

}  // namespace stochres

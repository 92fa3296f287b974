// When the state of a trial is sampled.
#pragma once

#include <optional>

#include "model/system.hpp"

namespace stochres {

/// The steps first, first + interval, ... up to the end of the trial.
struct Sampling {
  Step first = 0;
  Step interval = 1;

  /// At the end of each interval after the transient.
  static Sampling after_transient(const Clock& clock, Step interval) { return {clock.transient + interval, interval}; }

  [[nodiscard]] Step next(Step step) const {
    return step <= first ? first : first + (step - first + interval - 1) / interval * interval;
  }
  [[nodiscard]] std::size_t count(const Clock& clock) const {
    return static_cast<std::size_t>((clock.end - first) / interval + 1);
  }
};

/// The samples of a time mean, from the key `every`. They must cover the phases of a periodic drive evenly, so the
/// default of 50 steps gives way to a shorter interval where it would not.
class MeanSampling {
 public:
  /// Beside those of the system.
  struct Needs {
    std::span<const Expr> sampled;  ///< they may hold the stimulus, and periods of their own
    Step longest = default_interval;
    double line = 0;  ///< the period of a Fourier component that is taken, in steps, onto which no drive may alias
  };

  MeanSampling(const Options& options, const System& system, const Needs& needs);

  [[nodiscard]] const Sampling& steps() const { return steps_; }
  /// Of an interval that is locked to a period.
  void warn(Warnings& warnings) const;
  /// Of samples that misrepresent a signal whose period is not known. It takes a pass over the signal.
  void review(Warnings& warnings) const;

  static Option option();
  /// For Type::correction of a measure that samples this way.
  static std::optional<Correction> correction(const Options& options, const Settings& settings);

 private:
  /// Above 1 if samples at this interval cover the phases of some drive unevenly.
  [[nodiscard]] double locking(Step interval) const;
  /// The longest interval below a locked one that is clearly even, or else the most even of those near it.
  [[nodiscard]] Step even_interval(Step locked) const;
  [[nodiscard]] bool misrepresents(const Waveform& waveform) const;

  const System& system_;
  bool feels_stimulus_;
  std::vector<Periodicity> smooth_drives_, pulses_;
  double line_;
  std::string key_;
  Sampling steps_;
  bool is_of_release_1_;
  bool matters_;
};

}  // namespace stochres

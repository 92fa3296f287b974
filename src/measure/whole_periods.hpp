// The stretch of a trial over which `response` takes its Fourier component.
#pragma once

#include <vector>

#include "model/system.hpp"

namespace stochres {

/// They begin after the transient. If that costs few of them, they hold whole periods of the other drives too.
struct WholePeriods {
  /// Reads the key `omega`. Throws KeyError.
  WholePeriods(const Options& options, const System& system);

  /// The most that a sine of amplitude 1 with another period, in steps, adds to the component.
  [[nodiscard]] double leak_from(double other) const;
  /// Whether a period in units of time is this one, as far as a user types it.
  [[nodiscard]] bool matches(double period) const;

  double omega;
  double steps;  ///< of one period
  Step first;
  Step last = 0;
  std::vector<double> leaking;  ///< the periods of the drives that do not fit, in steps
};

}  // namespace stochres

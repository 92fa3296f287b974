#include "measure/whole_periods.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace stochres {
namespace {

double omega_of(const Options& options, const System& system) {
  if (options.has("omega")) return options("omega");
  if (const auto& periodicity = system.stimulus.signal().periodicity) return 2 * std::numbers::pi / periodicity->period;
  const std::vector<double>& own = system.model.periods;
  if (own.empty() || std::ranges::min(own) != std::ranges::max(own)) {
    options.refuse("omega", fmt::format("missing; give the angular frequency to look at, since {} has no period",
                                        system.stimulus.terms.size() > 1 ? "the first term" : "the stimulus"));
  }
  return 2 * std::numbers::pi / own.front();
}

}  // namespace

WholePeriods::WholePeriods(const Options& options, const System& system)
    : omega(omega_of(options, system)),
      steps(2 * std::numbers::pi / omega / system.clock.dt),
      first(system.clock.transient) {
  const Clock& clock = system.clock;
  if (steps < 3) options.refuse("omega", "leaves fewer than three steps for a period");
  // The duration was rounded to whole steps.
  const auto most = static_cast<Step>((static_cast<double>(clock.end - first) + 0.5) / steps);
  if (most < 1)
    throw KeyError("time.duration", fmt::format("must hold a period, {:g}, for {}", steps * clock.dt, options.path()));

  std::vector<double> drives = system.model.periods;
  for (const Signal& term : system.stimulus.terms) {
    if (term.periodicity && term.amplitude != 0) drives.push_back(term.periodicity->period);
  }
  const auto take = [&](Step count) {
    const double length = static_cast<double>(count) * steps;
    last = std::min<Step>(clock.end, first + std::llround(length));
    leaking.clear();
    for (const double period : drives) {
      const bool fits = matches(period) || std::abs(std::remainder(length * clock.dt / period, 1)) < 1e-4;
      if (!fits && std::ranges::count(leaking, period / clock.dt) == 0) leaking.push_back(period / clock.dt);
    }
    return leaking.empty();
  };
  const Step spare = std::min(most / 2, std::clamp<Step>(most / 10, 2, 64));
  for (Step count = most; count >= most - spare; --count) {
    if (take(count)) return;
  }
  take(most);
}

double WholePeriods::leak_from(double other) const {
  double sum = 0;
  for (const double side : {-1.0, 1.0}) {
    const double angle = std::numbers::pi * static_cast<double>(last - first) * (1 / other + side / steps);
    sum += std::abs(std::sin(angle) / angle);
  }
  return sum;
}

bool WholePeriods::matches(double period) const { return std::abs(period * omega / (2 * std::numbers::pi) - 1) < 1e-4; }

}  // namespace stochres

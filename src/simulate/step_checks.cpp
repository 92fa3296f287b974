#include "simulate/step_checks.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

namespace stochres {

void refuse_bad_step(const System& system, const Method& method) {
  // The draws are single numbers whose variance is the step.
  if (system.clock.dt < 1e-30 || system.clock.dt > 1e30) throw KeyError("time.dt", "must lie between 1e-30 and 1e30");
  const double largest = method.is_single ? std::numeric_limits<float>::max() : std::numeric_limits<double>::max();
  for (const double constant : system.model.constants) {
    if (!(std::abs(constant) <= largest)) throw KeyError("model", "has values beyond the range of this precision");
  }
  if (method.is_single && system.model.event.refractory / system.clock.dt > 0x1p24) {
    throw KeyError("precision", "single cannot count the steps of the refractory time");
  }
}

Warnings step_warnings(const System& system, const Method& method) {
  Warnings warnings;
  // The fastest mode of the coupling shrinks by this share in a step. Euler overstates its variance by half of that,
  // Heun understates it by a quarter of its square, and at 2 both are unstable.
  const Network& network = system.network;
  const double share = system.clock.dt * std::abs(network.strength * system.model.coupling_rate) * network.stiffness;
  const double tolerable = method.is_heun ? 0.45 : 0.1;
  if (share > tolerable * (1 + 1e-9)) {
    warnings.push_back({"time.dt", fmt::format("is coarse for the coupling, whose fastest mode decays by {:.2g} in a "
                                               "step, so the spread is off by more than 5%; take at most {:.2g}{}",
                                               share, system.clock.dt * tolerable / share,
                                               method.is_heun ? "" : ", or method: heun")});
  }
  if (method.is_single) {
    if (const auto warning = rounding_warning(system, method.model->watched)) warnings.push_back(*warning);
  }
  return warnings;
}

}  // namespace stochres

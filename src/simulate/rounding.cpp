#include "simulate/step_checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "algebra/evaluator.hpp"

namespace stochres {
namespace {

/// Between two neighbouring numbers in single precision, at most, relative to their size.
constexpr double spacing = 0x1p-23;
/// Rounding adds spacing^2 / 12 to the variance of a step, which is 0.5% of that of a noise of so many spacings.
constexpr double least_noise = 4 * spacing;
/// Without noise, a variable stalls where its step falls below half a spacing. At this limit that happens about 0.2%
/// of its size away from its equilibrium.
constexpr double least_drift = 200 * spacing;

/// The drifts and then the variances of the variables, without stimulus or coupling.
class Rates {
 public:
  explicit Rates(const System& system) : evaluator_(evaluator_of(system)) {
    evaluator_.set_parameters(system.model.constants);
  }

  std::vector<double> at(std::vector<double> state) {
    std::vector<double> values(2 * state.size());
    state.resize(state.size() + 3);
    evaluator_.evaluate(state, values);
    return values;
  }

 private:
  static Evaluator evaluator_of(const System& system) {
    const Sde& sde = *system.model.sde;
    std::vector<Expr> outputs = sde.drift;
    std::ranges::copy(sde.diffusion(), std::back_inserter(outputs));
    return {outputs, Sde::inputs(sde.drift.size()), Sde::constants(system.model.constants.size())};
  }

  Evaluator evaluator_;
};

}  // namespace

std::optional<Warning> rounding_warning(const System& system, std::size_t watched) {
  const std::size_t count = system.initial.size();
  std::vector<double> start;
  std::vector<double> sizes;
  for (const Value& value : system.initial) {
    const double threshold = start.size() == watched ? std::abs(system.model.event.threshold) : 0;
    start.push_back(value.number);
    sizes.push_back(std::max(std::abs(value.number), std::isfinite(threshold) ? threshold : 0));
  }
  Rates rates(system);
  const std::vector<double> at_start = rates.at(start);
  // How fast each variable moves, and would move if the others were displaced by their sizes.
  std::vector<double> paces(count);
  for (std::size_t j = 0; j < count; ++j) {
    constexpr double nudge = 1e-3;
    std::vector<double> state = start;
    state[j] += nudge * (sizes[j] > 0 ? sizes[j] : 1);
    const std::vector<double> nudged = rates.at(state);
    for (std::size_t i = 0; i < count; ++i) paces[i] += std::abs(nudged[i] - at_start[i]) / nudge;
    paces[j] += std::abs(at_start[j]);
  }
  for (std::size_t i = 0; i < count; ++i) {
    const double size = sizes[i] > 0 ? sizes[i] : 1;
    const double noise = std::sqrt(at_start[count + i] * system.clock.dt);
    const bool is_noisy = noise > 0;
    const double step = is_noisy ? noise : paces[i] * system.clock.dt;
    // A noisy variable at 0 has all the digits that it needs.
    if (step > 0 && step < (is_noisy ? least_noise * sizes[i] : least_drift * size)) {
      return Warning{"precision",
                     fmt::format("single rounds away much of a step, in which the {} changes {} by about "
                                 "{:.1g} of its size; take double, or a longer dt",
                                 is_noisy ? "noise" : "drift", system.type->variables[i].name, step / size)};
    }
  }
  return {};
}

}  // namespace stochres

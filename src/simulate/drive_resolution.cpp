// The step against a drive that may change between two steps.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "algebra/calculus.hpp"
#include "algebra/evaluator.hpp"
#include "core/statistics.hpp"
#include "simulate/step_checks.hpp"

namespace stochres {
namespace {

constexpr Step most_steps = 1 << 15;

/// A drive at the steps, against its values at times that cover each step evenly.
class Misfit {
 public:
  template <class Drive>
  Misfit(const Clock& clock, double earliest_offset, Drive drive) {
    const Step count = std::min(most_steps, clock.end - clock.transient);
    std::vector<double> between;
    between.reserve(static_cast<std::size_t>(count));
    for (Step k = 0; k < count; ++k) {
      const auto step = static_cast<double>(clock.transient + k);
      const double offset = std::fmod(static_cast<double>(k + 1) * std::numbers::phi, 1.0);
      const double error = drive(step) - between.emplace_back(drive(step + earliest_offset + offset));
      sum_ += error;
      squares_ += error * error;
    }
    const double mean = mean_of(between).value;
    for (const double value : between) {
      area_ += std::abs(value - mean) / 2;
      scatter_ += (value - mean) * (value - mean);
    }
  }

  /// By more than 1% of the area above the mean, and beyond the noise of this estimate.
  [[nodiscard]] bool shifts_mean() const { return std::abs(sum_) > std::max(0.01 * area_, 3 * std::sqrt(squares_)); }
  [[nodiscard]] bool is_rough() const { return squares_ > 0.5 * scatter_ && area_ > 0; }

 private:
  double sum_ = 0;
  double squares_ = 0;
  double area_ = 0;
  double scatter_ = 0;
};

/// The comparisons in the equations that hold the time and no state.
std::vector<Expr> switches_in_time(const Model& model) {
  std::vector<Expr> switches = nodes_of(model.sde->terms());
  std::erase_if(switches, [&](Expr node) {
    if (node.op() != Op::step) return true;
    const auto holds = [&](Expr symbol) { return depends_on({&node, 1}, symbol); };
    bool holds_state = holds(Sde::stimulus()) || holds(Sde::coupling());
    for (std::size_t i = 0; i < model.start.size(); ++i) holds_state = holds_state || holds(Sde::variable(i));
    return holds_state || !holds(Sde::time());
  });
  return switches;
}

bool misses_switch(const Model& model, const Clock& clock, Expr node) {
  Evaluator evaluator({&node, 1}, std::array{Sde::time()}, Sde::constants(model.constants.size()));
  evaluator.set_parameters(model.constants);
  const auto value_at = [&](double step) {
    const double time = step * clock.dt;
    double value = 0;
    evaluator.evaluate({&time, 1}, {&value, 1});
    return value;
  };
  return Misfit(clock, 0, value_at).shifts_mean();
}

}  // namespace

void warn_of_unresolved_drive(const System& system, Warnings& warnings) {
  const Model& model = system.model;
  const auto is_missed = [&](const Signal& term) {
    if (term.amplitude == 0 || !term.waveform->has_detail_within_a_step()) return false;
    const Misfit misfit(system.clock, -0.5, [&](double step) { return term.waveform->at(step); });
    return misfit.shifts_mean() || misfit.is_rough();
  };
  if (model.uses_stimulus && std::ranges::any_of(system.stimulus.terms, is_missed)) {
    warnings.push_back({"time.dt",
                        "is too long for the signal, which is read at the steps alone and changes between them; take "
                        "the spacing of its rows, or smooth it"});
  }
  if (std::ranges::any_of(switches_in_time(model),
                          [&](Expr node) { return misses_switch(model, system.clock, node); })) {
    warnings.push_back({"time.dt",
                        "does not fit a switch in t of the equations, which lasts whole steps, so the area of its "
                        "pulses is off by more than 1%; take a shorter one, or a stimulus of type pulses"});
  }
}

}  // namespace stochres

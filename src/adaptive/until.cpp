#include "adaptive/until.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "adaptive/trial_store.hpp"
#include "core/text.hpp"

namespace stochres {

std::size_t grown_trials(std::size_t trials, double excess, std::size_t most) {
  // The margin spares most points a last small round. The upper bound distrusts an error from few trials.
  const double factor = std::clamp(1.1 * excess * excess, 1.2, 6.0);
  constexpr double vector = 8;
  const double wanted = std::ceil(static_cast<double>(trials) * factor / vector) * vector;
  return std::max(trials, std::min(static_cast<std::size_t>(wanted), most));
}

TargetCheck check_targets(const Until& until, const Summary& summary, std::size_t trials) {
  if (summary.status != Status::ok) return {TargetStatus::is_undefined, trials};
  TargetCheck check{TargetStatus::reached, trials};
  const auto note = [&](TargetStatus status) { check.status = std::max(check.status, status); };
  for (const Until::Target& target : until.targets) {
    const Estimate estimate = estimate_of(summary, target.output);
    // The mean of equal values may be rounded, which leaves an error of that size.
    const double rounding = 1e-13 * std::abs(estimate.value);
    if (!std::isfinite(estimate.value)) {
      note(TargetStatus::is_undefined);
    } else if (estimate.error <= rounding) {
      note(TargetStatus::constant);
    } else if (!(estimate.error <= target.error)) {
      note(TargetStatus::missed);
      const double excess = std::isnan(estimate.error) ? infinity : estimate.error / target.error;
      check.trials = std::max(check.trials, grown_trials(trials, excess, until.most));
    }
  }
  return check;
}

void warn_of_missed_targets(const Until& until, const Summary& summary, std::size_t trials, Warnings& warnings) {
  for (const Until::Target& target : until.targets) {
    const TargetStatus status = check_targets({{target}, until.most}, summary, trials).status;
    if (status < TargetStatus::is_undefined) continue;
    warnings.push_back({"trials.until." + target.output,
                        fmt::format("is not reached: the {} after {}",
                                    status == TargetStatus::missed ? "error is too large" : "output is undefined",
                                    count_text(trials, "trial"))});
  }
}

void warn_of_zero_targets(const Until& until, const Summary& summary, std::size_t trials, Warnings& warnings) {
  for (const Until::Target& target : until.targets) {
    const Estimate estimate = estimate_of(summary, target.output);
    if (estimate.value != 0 || estimate.error != 0) continue;
    warnings.push_back(
        {"trials.until." + target.output, fmt::format("stopped at {} = 0 +- 0, since all {} trials gave 0; that does "
                                                      "not rule out rare events, so raise trials.min or time.duration",
                                                      target.output, trials)});
  }
}

}  // namespace stochres

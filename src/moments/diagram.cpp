#include "moments/diagram.hpp"

#include "moments/stationary_states.hpp"

namespace stochres {
namespace {

/// Of the space between two searches. They keep off the ends of the range, where the equations may be singular.
constexpr double search_inset = 0.03;

Vector with_value(Vector state, double value) {
  state.push_back(value);
  return state;
}

Vector initial_means(MomentCurve& curve, double value) {
  return curve.ensemble(value).initial_state(curve.settings()["model.initial"]);
}

std::optional<Vector> physical_point(MomentCurve& curve, double value) {
  const Vector initial = initial_means(curve, value);
  const std::optional<Vector> state = find_physical_state(curve.ensemble(value), curve.scale(), initial);
  return state ? std::optional(with_value(*state, value)) : std::nullopt;
}

/// The first point of a physical stretch of a branch that spans the value, or null.
const BranchPoint* physical_near(const std::vector<Branch>& branches, double value) {
  for (const Branch& branch : branches) {
    const auto found = std::ranges::adjacent_find(branch, [&](const BranchPoint& a, const BranchPoint& b) {
      return a.is_physical && b.is_physical && (a.value() - value) * (b.value() - value) <= 0;
    });
    if (found != branch.end()) return &*found;
  }
  return nullptr;
}

}  // namespace

bool Diagram::advance(MomentCurve& curve) {
  ++work_;
  if (tracer_.is_busy()) {
    tracer_.advance(curve);
    if (!tracer_.is_busy()) branches_.push_back(tracer_.take());
  } else if (branches_.empty()) {
    begin_main(curve);
  } else if (!seeds_.empty()) {
    begin_other(curve);
  } else {
    const std::size_t searches = curve.settings()["continuation"].count("searches");
    if (searches_ == searches) return true;
    const double share =
        (static_cast<double>(searches_++) + search_inset) / (static_cast<double>(searches - 1) + 2 * search_inset);
    search(curve, curve.low + share * (curve.high - curve.low));
  }
  return false;
}

// Where the noise sets in at `from`, several branches meet there. One step on, the physical one stands alone.
void Diagram::begin_main(MomentCurve& curve) {
  for (const double value : {curve.from(), std::clamp(curve.from() + curve.step(), curve.low, curve.high)}) {
    const Ensemble& ensemble = curve.ensemble(value);
    if (value == curve.from() && ensemble.layout().has_covariances && !ensemble.is_noisy()) continue;
    const std::optional<Vector> u = physical_point(curve, value);
    if (u && tracer_.begin(curve, *u)) return;
  }
  branches_.emplace_back();
}

void Diagram::begin_other(MomentCurve& curve) {
  const Vector u = std::move(seeds_.front());
  seeds_.erase(seeds_.begin());
  if (holds(u, curve.strides(u)) || tracer_.begin(curve, u)) return;
  if (std::optional<BranchPoint> lone = BranchPoint::at(curve, u)) {
    lone->kind = PointKind::failed;
    branches_.push_back({*lone});
  }
}

void Diagram::search(MomentCurve& curve, double value) {
  const BranchPoint* known = physical_near(branches_, value);
  if (known == nullptr) {
    if (std::optional<Vector> u = physical_point(curve, value)) seeds_.push_back(std::move(*u));
  }
  const Vector near = known != nullptr ? known->u : (seeds_.empty() ? initial_means(curve, value) : seeds_.front());
  for (const Vector& state : find_states(curve.ensemble(value), curve.scale(), near)) {
    seeds_.push_back(with_value(state, value));
  }
}

bool Diagram::holds(const Vector& u, const Vector& strides) const {
  const auto passes = [&](const BranchPoint& a, const BranchPoint& b) {
    return distance(a.u, u, strides) < 3 && passes_through(a.u, b.u, u, strides);
  };
  return std::ranges::any_of(
      branches_, [&](const Branch& branch) { return std::ranges::adjacent_find(branch, passes) != branch.end(); });
}

}  // namespace stochres

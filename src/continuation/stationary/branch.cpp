#include "continuation/stationary/branch.hpp"

#include "continuation/stationary/special_points.hpp"

namespace stochres {

std::optional<BranchPoint> BranchPoint::at(Ode& ode, Vector u) {
  ode.drop_rounding(u);
  std::optional<Modes> modes = ode.modes(u);
  if (!modes) return {};
  modes->norm = std::max(modes->norm, ode.typical_rate);
  const bool is_physical = ode.is_physical(u, state_error);
  const bool is_stable = modes->unstable() == 0;
  return BranchPoint{std::move(u), std::move(*modes), is_physical, is_stable};
}

bool holds(Ode& ode, const Branch& branch, const Vector& u) {
  const Vector strides = ode.strides(u);
  const double reach = 2 * ode.parameter_stride(false);
  for (std::size_t i = 0; i < branch.size(); ++i) {
    const Vector& a = branch[i].u;
    if (std::abs(a.back() - u.back()) > reach) continue;
    const Vector turned = ode.turned_toward(u, a);
    if (lies_between(ode, a, branch[std::min(i + 1, branch.size() - 1)].u, turned, strides)) return true;
  }
  return false;
}

bool is_closed(const Ode& ode, const Branch& branch) {
  const Vector& first = branch.front().u;
  return branch.size() > 1 && distance(ode.turned_toward(branch.back().u, first), first, ode.strides(first)) < 1e-9;
}

bool BranchTracer::begin(Ode& ode, const Vector& u) {
  std::optional<ContinuationState> up = ContinuationState::at(ode, u, axis(u.size()));
  const std::optional<BranchPoint> point = BranchPoint::at(ode, u);
  if (!up || !point) return false;
  up->length = 1e-3;  // it may start beside a branch point, and nothing warns of a slide yet
  trace_.begin(*point, ode.range().from == ode.range().low ? up->reversed() : *up);
  return true;
}

void BranchTracer::advance(Ode& ode) {
  if (ode.is_remote(trace_.position.u) || is_on_asymptote(ode)) return trace_.end_way();
  trace_.advance(ode, [&] { return try_step(ode); });
}

// The state runs off while the parameter comes to a halt. Soon neither it nor the eigenvalue would be resolved.
bool BranchTracer::is_on_asymptote(const Ode& ode) const {
  const Branch& rows = trace_.rows;
  if (rows.size() < 4) return false;
  const auto move = [&](std::size_t back) {
    return std::abs(rows[rows.size() - back].value() - rows[rows.size() - back - 1].value());
  };
  const Modes& modes = rows.back().modes;
  if (move(2) > 1e-9 * ode.range().width() && modes.least_modulus() > 1e-12 * modes.norm) return false;
  const Vector earlier = ode.strides(rows[rows.size() - 4].u);
  const Vector later = ode.strides(rows.back().u);
  const auto has_not_grown = [](double stride, double before) { return stride < 1.02 * before; };
  return move(1) <= move(2) && move(2) <= move(3) && !std::ranges::equal(later, earlier, has_not_grown);
}

// Where two branches cross or nearly do, an eigenvalue heads for 0. A step onto the other branch then looks like any
// step, but for the crossing that has not come. Shorter steps tell whether the eigenvalue turns back in time.
bool BranchTracer::may_have_slid(const BranchPoint& next, const Vector& strides) const {
  constexpr double resolved_length = 1e-6;
  const Branch& rows = trace_.rows;
  if (rows.size() < 2 || trace_.position.length < resolved_length) return false;
  const BranchPoint& last = rows.back();
  const BranchPoint& before = rows[rows.size() - 2];
  const double now = last.modes.least_modulus();
  if (next.modes.unstable() != last.modes.unstable() || now < 1e-12 * last.modes.norm) return false;
  const double fall = (before.modes.least_modulus() - now) / distance(before.u, last.u, strides);
  return fall * distance(last.u, next.u, strides) > 0.9 * now;
}

bool BranchTracer::try_step(Ode& ode) {
  const ContinuationState& here = trace_.position;
  Branch& rows = trace_.rows;
  std::optional<ContinuationState> next = here.stepped(ode);
  if (!next) return false;
  const Vector strides = ode.strides(here.u);
  bool closes = trace_.is_on_first_way() && rows.size() > 4 &&
                scaled_product(next->tangent, trace_.other_way.tangent, strides) < 0;
  if (closes) {
    Vector first = ode.turned_toward(rows.front().u, here.u);
    closes = distance(first, here.u, strides) < 2 && lies_between(ode, here.u, next->u, first, strides) &&
             distance(rows[rows.size() / 2].u, rows.front().u, strides) > 1e-3;
    if (closes) next->u = std::move(first);
  }
  std::optional<BranchPoint> point = BranchPoint::at(ode, next->u);
  if (!point) return false;
  // On a singular point itself, rounding would decide the stability.
  const bool is_singular = point->modes.least_modulus() < 1e-7 * rows.back().modes.least_modulus();
  if (is_singular && !next->is_at_end(ode)) return false;
  const bool turns = here.tangent.back() * next->tangent.back() < 0;
  if (!turns && may_have_slid(*point, strides)) return false;
  std::optional<Branch> between = special_points(ode, rows.back(), *point, strides, turns);
  if (!between) return false;
  std::ranges::move(*between, std::back_inserter(rows));
  rows.push_back(std::move(*point));
  trace_.position = std::move(*next);
  if (closes) trace_.close();
  return true;
}

}  // namespace stochres

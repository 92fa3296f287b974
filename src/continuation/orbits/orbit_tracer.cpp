#include "continuation/orbits/orbit_tracer.hpp"

#include "core/options.hpp"

namespace stochres {
namespace {

/// Of the range. The parameter has found its limit if it stays within this while the period grows by a third.
constexpr double settled = 1e-7;
constexpr double settled_if_lost = 1e-4;
constexpr double homoclinic_speed = 0.01;
constexpr std::size_t most_family_rows = 100;
/// A branch may wind on without end, through ever more complex unstable orbits.
constexpr std::size_t most_unstable_points = 30;
/// Of a step. Near a homoclinic orbit there are countless stable windows narrower than this, each with its cascade.
constexpr double narrow_window = 0.01;

/// Narrow windows do not count as stable.
std::size_t points_since_stable(const OrbitBranch& rows, const Range& range) {
  std::size_t count = 0;
  double unstable_at = rows.back().value();
  for (std::size_t i = rows.size(); i-- > 0;) {
    const OrbitRow& row = rows[i];
    if (!row.is_stable || row.kind != OrbitKind::regular) unstable_at = row.value();
    if (std::abs(row.value() - unstable_at) > narrow_window * range.step) break;
    count += row.kind != OrbitKind::regular ? 1 : 0;
  }
  return count;
}

/// In the parameter, of the stable stretch that ends at a special point.
double window_at(const OrbitBranch& rows, const OrbitRow& point) {
  const auto row = std::ranges::find(rows, point.outline, &OrbitRow::outline);
  const auto ends = [](const OrbitRow& each) { return !each.is_stable; };
  const auto first = std::find_if(std::reverse_iterator(row), rows.rend(), ends).base();
  const auto [low, high] =
      std::ranges::minmax_element(first, std::find_if(row, rows.end(), ends), {}, &OrbitRow::value);
  return high->value() - low->value();
}

/// How far the parameter has moved since the period was less by this much of its logarithm.
double drift_during(const OrbitBranch& rows, double log_growth) {
  double farthest = 0;
  for (std::size_t i = rows.size(); i-- > 0;) {
    const OrbitRow& row = rows[i];
    farthest = std::max(farthest, std::abs(row.value() - rows.back().value()));
    if (row.log_period() < rows.back().log_period() - log_growth) return farthest;
  }
  return infinity;
}

bool is_homoclinic(const OrbitBranch& rows, double tolerance) {
  return rows.back().shape.least_speed < homoclinic_speed && drift_during(rows, 0.3) < tolerance;
}

/// Around a centre, all orbits belong to one value of the parameter, and their multipliers differ from 1 only by
/// errors.
bool is_family(const OrbitBranch& rows, const Range& range) {
  const auto belongs = [&](const OrbitRow& row) {
    return row.is_neutral() || std::abs(row.value() - rows.front().value()) < 1e-9 * range.width();
  };
  return std::ranges::all_of(rows, belongs) && std::ranges::any_of(rows, &OrbitRow::is_neutral);
}

bool is_at_tip(const OrbitRow& before, const OrbitRow& row) {
  const double asymmetry = row.shape.asymmetry;
  if (asymmetry >= before.shape.asymmetry || !row.is_near_tip()) return false;
  // The halves of a doubled canard may differ by less than can be resolved, far from any period doubling.
  return row.is_neutral() || asymmetry < (row.is_nearly_twice_around() ? 5e-3 : 1e-4) ||
         (asymmetry < 0.02 && std::abs(row.multipliers.passage(0)) < 0.003);
}

}  // namespace

void OrbitTracer::begin(const OrbitStart& start) {
  trace_.begin(start.row, start.state.reversed());
  winding_ = start.winding;
  doublings_ = start.doublings;
}

void OrbitTracer::advance(Ode& ode, OrbitRule rule) {
  OrbitCurve curve(ode, winding_);
  trace_.advance(curve, [&] { return try_step(curve, rule); });
  if (trace_.is_busy()) return;
  start_forks(curve, rule);
  if (is_family(trace_.rows, ode.range())) {
    for (OrbitRow& row : trace_.rows) row.is_stable = false;
  }
  for (int end = 0; end < 2; ++end, std::ranges::reverse(trace_.rows)) {
    OrbitRow& last = trace_.rows.back();
    if (last.kind == OrbitKind::failed && is_homoclinic(trace_.rows, settled_if_lost * ode.range().width())) {
      last.kind = OrbitKind::homoclinic;
    } else if (last.kind == OrbitKind::failed && last.shape.asymmetry < 0.2 && trace_.rows.size() > 3) {
      last.kind = OrbitKind::regular;
      last.is_tip = true;
    }
  }
}

bool OrbitTracer::try_step(OrbitCurve& curve, OrbitRule rule) {
  const ContinuationState& here = trace_.position;
  const OrbitRow& last = trace_.rows.back();
  std::optional<ContinuationState> next = here.stepped(curve);
  const std::optional<Orbit> orbit = next ? Orbit::at(curve, next->u) : std::nullopt;
  if (!next || !orbit) return false;
  OrbitRow row = OrbitRow::of(curve, orbit->u, orbit->multipliers);

  std::optional<std::vector<OrbitPoint>> points = std::vector<OrbitPoint>{};
  const auto is_untold = [](const OrbitRow& each) { return each.is_neutral() && each.is_near_tip(); };
  if (!is_untold(row) && !is_untold(last) && !is_family(trace_.rows, curve.ode.range())) {
    const Vector strides = curve.strides(here.u);
    const auto heading = [&](const Vector& tangent) {
      return tangent.back() / strides.back() / length_of(tangent, strides);
    };
    const double before = heading(here.tangent);
    const double after = heading(next->tangent);
    const bool may_turn = before * after < 0 || std::min(std::abs(before), std::abs(after)) < 1e-3;
    points = orbit_points(curve, {here.u, last.multipliers}, *orbit, strides, may_turn);
  }
  if (!points || !curve.adapt(*next)) return false;
  for (const OrbitPoint& point : *points) add(curve, point, difference(orbit->u, here.u), rule);
  trace_.rows.push_back(std::move(row));
  trace_.position = std::move(*next);
  if (rule.takes_all || points_since_stable(trace_.rows, curve.ode.range()) < most_unstable_points) {
    end_if_over(curve);
  } else {
    ++unfollowed;
    trace_.end_way();
  }
  return true;
}

void OrbitTracer::add(OrbitCurve& curve, const OrbitPoint& point, const Vector& chord, OrbitRule rule) {
  OrbitRow& row = trace_.rows.emplace_back(OrbitRow::of(curve, point.orbit.u, point.orbit.multipliers));
  row.kind = point.kind;
  row.is_stable = point.is_stable;
  const bool is_wanted = row.is_stable || rule.takes_all;
  if (point.forks && is_wanted) pending_.push_back({point.orbit.u, chord, row});
}

void OrbitTracer::start_forks(OrbitCurve& curve, OrbitRule rule) {
  for (const Fork& fork : std::exchange(pending_, {})) {
    const bool doubles = fork.row.kind == OrbitKind::period_doubling;
    if (!rule.takes_all && window_at(trace_.rows, fork.row) < narrow_window * curve.ode.range().step) continue;
    const std::size_t doublings = doublings_ + (doubles ? 1 : 0);
    if (doublings > rule.doublings) {
      unfollowed += fork.row.is_stable && fork.row.is_physical ? 1 : 0;
      continue;
    }
    for (OrbitStart& start : starts_at_fork(curve, fork)) {
      start.doublings = doublings;
      forks.push_back(std::move(start));
    }
  }
}

void OrbitTracer::end_if_over(OrbitCurve& curve) {
  OrbitBranch& rows = trace_.rows;
  OrbitRow& row = rows.back();
  const std::size_t n = curve.ode.size();
  const double tolerance = settled * curve.ode.range().width();
  if (has_closed(curve.ode)) {
    rows.back() = rows.front();
    return trace_.close();
  }
  if (is_at_tip(rows[rows.size() - 2], row)) {
    row.is_tip = true;
    // A branch that a period doubling began has its parent at one end, but may have a new one at the other.
    if (row.is_nearly_twice_around() && (doublings_ == 0 || !trace_.is_on_first_way())) {
      if (std::optional<OrbitStart> half = start_of_half(curve.ode, trace_.position.u, winding_)) {
        half->doublings = doublings_ - std::min<std::size_t>(doublings_, 1);
        forks.push_back(std::move(*half));
      }
    }
  } else if (is_homoclinic(rows, tolerance)) {
    row.kind = OrbitKind::homoclinic;
  } else {
    const bool is_remote = curve.ode.is_remote({row.outline.data(), n}) || curve.ode.is_remote({&row.outline[n], n});
    const bool is_long_family = rows.size() > most_family_rows && is_family(rows, curve.ode.range());
    const bool stands_still = drift_during(rows, 10) < tolerance;
    const bool nears_singular_end =
        trace_.position.is_at_end(curve, 1) && curve.ode.is_singular_at(curve.ode.range().snapped(row.value()));
    if (!is_remote && !is_long_family && !stands_still && !nears_singular_end) return;
  }
  trace_.end_way();
}

bool OrbitTracer::has_closed(const Ode& ode) const {
  const OrbitBranch& rows = trace_.rows;
  if (!trace_.is_on_first_way() || rows.size() < 10) return false;
  const OutlineScale first(ode, rows.front().outline);
  const auto before = std::find_if(rows.rbegin() + 1, rows.rend() - 1,
                                   [](const OrbitRow& row) { return row.kind == OrbitKind::regular; });
  if (!first.is_between(before->outline, rows.back().outline, largest_correction)) return false;
  const Vector out = difference(rows[1].outline, rows.front().outline);
  const Vector back = difference(rows.back().outline, before->outline);
  const Vector past = difference(rows.back().outline, rows.front().outline);
  return scaled_product(out, back, first.strides()) > 0 && scaled_product(past, back, first.strides()) > 0 &&
         first.distance_to(rows[rows.size() / 2].outline) > 2;
}

// Neutral orbits take after the nearest one that is not.
OrbitBranch OrbitTracer::take() {
  OrbitBranch rows = trace_.take();
  for (int end = 0; end < 2; ++end, std::ranges::reverse(rows)) {
    const auto told = std::ranges::find_if_not(rows, &OrbitRow::is_neutral);
    for (auto row = rows.begin(); row != told; ++row) row->is_stable = told != rows.end() && told->is_stable;
  }
  return rows;
}

}  // namespace stochres

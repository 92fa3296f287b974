#include "continuation/orbits/orbits.hpp"

#include <numbers>

#include "continuation/orbits/oscillation.hpp"
#include "continuation/stationary/states.hpp"

namespace stochres {
namespace {

/// Near a homoclinic orbit to a focus there is no end of them.
constexpr std::size_t most_orbit_branches = 100;
/// After so many steps a branch has left the point where it began, and can be told from the others through it.
constexpr std::size_t telling_rows = 12;
/// In the strides of outlines: between two orbits of one branch and their chord, and between two findings of one point.
constexpr double same_branch = 0.15;
constexpr double same_orbit_point = 0.01;
/// In strides of the first variable: displacements from a stable state, which may excite it.
constexpr std::array kicks{20.0, -20.0, 80.0};
constexpr std::size_t most_kicked_states = 4;

std::vector<const BranchPoint*> hopf_points_of(const std::vector<Branch>& states) {
  std::vector<const BranchPoint*> points;
  for (const Branch& branch : states) {
    for (const BranchPoint& point : branch) {
      if (point.kind == PointKind::hopf) points.push_back(&point);
    }
  }
  std::ranges::stable_sort(points, std::greater{}, &BranchPoint::is_physical);
  return points;
}

std::vector<Vector> origins_at(Ode& ode, const std::vector<Branch>& states, double parameter) {
  std::vector<Vector> origins;
  std::vector<const BranchPoint*> rows = physical_rows_at(states, parameter);
  rows.resize(std::min(rows.size(), most_kicked_states));
  const auto add = [&](Vector u, double kick, bool of_all) {
    const Vector strides = ode.strides(u);
    for (std::size_t a = 0; a < ode.size(); ++a)
      u[a] += strides[a] * (a == 0 ? kick : (of_all ? 0.1 / static_cast<double>(a) : 0));
    u.back() = parameter;
    origins.push_back(std::move(u));
  };
  for (const BranchPoint* row : rows) {
    for (const double kick : kicks) {
      if (row->is_stable || kick == kicks.back()) add(row->u, kick, false);
    }
    if (!row->is_stable) add(row->u, 2, true);
  }
  add(ode.initial_point(parameter), 0.1, true);
  return origins;
}

}  // namespace

bool OrbitDiagram::advance(Ode& ode, const std::vector<Branch>& states, std::size_t searches, OrbitRule rule) {
  if (tracer_.is_busy()) {
    trace(ode, rule);
    if (!tracer_.is_busy()) join_tips(ode, hopf_points_of(states));
  } else if (!starts_.empty()) {
    OrbitStart start = std::move(starts_.front());
    starts_.erase(starts_.begin());
    begin(ode, std::move(start));
  } else if (!origins_.empty()) {
    follow_trajectory(ode, states);
  } else if (const auto hopf_points = hopf_points_of(states); hopf_points_ < hopf_points.size()) {
    const BranchPoint& hopf = *hopf_points[hopf_points_++];
    if (!hopf.is_physical && !rule.takes_all) return false;
    if (std::optional<OrbitStart> start = start_at_hopf(ode, hopf)) starts_.push_back(std::move(*start));
  } else if (searches_ < searches) {
    origins_ = origins_at(ode, states, ode.range().sample(searches_++, searches));
  } else {
    if (searches > 0) mark_loose_tips(ode);
    list_points_once(ode);
    return true;
  }
  return false;
}

void OrbitDiagram::begin(const Ode& ode, OrbitStart start) {
  if (start.state.u.empty()) {
    start.row.mark_lost();
    // From an end of the range the branch may lead outward, and a Hopf point may have been reached from its other end.
    const bool is_reached = start.row.shape.amplitude == 0 && has_orbit(ode, start.row.outline, same_branch, false);
    if (!is_reached && !ode.range().is_near_end(start.row.value())) branches.push_back({start.row});
  } else if (branches.size() >= most_orbit_branches) {
    unfollowed += start.row.is_stable && start.row.is_physical ? 1 : 0;
  } else {
    tracer_.begin(start);
  }
}

void OrbitDiagram::trace(Ode& ode, OrbitRule rule) {
  const std::size_t rows_before = tracer_.rows().size();
  tracer_.advance(ode, rule);
  const bool is_telling = rows_before < telling_rows && tracer_.rows().size() >= telling_rows;
  if (!is_telling && tracer_.is_busy()) return;
  if (!is_known(ode, tracer_.rows())) {
    if (tracer_.is_busy()) return;
    branches.push_back(tracer_.take());
    std::ranges::move(tracer_.forks, std::back_inserter(starts_));
    unfollowed += tracer_.unfollowed;
  }
  tracer_ = {};
}

void OrbitDiagram::follow_trajectory(Ode& ode, const std::vector<Branch>& states) {
  const Vector origin = std::move(origins_.back());
  origins_.pop_back();
  KnownAttractors known{.has_orbit = [&](const Vector& outline) { return has_orbit(ode, outline, 1, true); }};
  for (const BranchPoint* row : physical_rows_at(states, origin.back())) {
    Vector guess = row->u;
    guess.back() = origin.back();
    if (known.centre.empty()) known.centre = guess;
    if (!row->is_stable) continue;
    known.states.push_back(ode.correct(guess, axis(guess.size()), ode.strides(guess), 2).value_or(guess));
  }
  std::optional<OrbitStart> start = start_from_trajectory(ode, origin, known);
  if (!start) return;
  if (start->state.u.empty()) {
    ++unfollowed;
  } else if (!has_orbit(ode, start->row.outline, same_branch, true)) {
    starts_.push_back(std::move(*start));
  }
}

bool OrbitDiagram::has_orbit(const Ode& ode, const Vector& outline, double tolerance, bool must_be_stable) const {
  const OutlineScale scale(ode, outline);
  const auto holds_it = [&](const OrbitRow& a, const OrbitRow& b) {
    return (!must_be_stable || (a.is_stable && b.is_stable)) && scale.is_between(a.outline, b.outline, tolerance);
  };
  return std::ranges::any_of(branches, [&](const OrbitBranch& branch) {
    return std::ranges::adjacent_find(branch, holds_it) != branch.end();
  });
}

// Two branches share rows only around a point where they meet, so those furthest from the first row decide.
bool OrbitDiagram::is_known(const Ode& ode, const OrbitBranch& branch) const {
  const std::size_t step = branch.size() / 16 + 1;
  std::size_t samples = 0;
  std::size_t unknown = 0;
  for (std::size_t back = 0; back < branch.size(); back += step, ++samples) {
    unknown += has_orbit(ode, branch[branch.size() - 1 - back].outline, same_branch, false) ? 0 : 1;
  }
  return unknown <= samples / 16;
}

void OrbitDiagram::join_tips(const Ode& ode, const std::vector<const BranchPoint*>& hopf_points) {
  std::vector<OrbitRow> tips;
  tips.reserve(hopf_points.size());
  for (const BranchPoint* point : hopf_points) tips.push_back(OrbitRow::of(ode, *point));
  for (const OrbitBranch& branch : branches) {
    for (const OrbitRow& row : branch) {
      if (row.kind == OrbitKind::period_doubling) tips.push_back(row.twice_around());
    }
  }
  for (OrbitBranch& branch : branches) {
    for (int end = 0; end < 2 && !tips.empty(); ++end, std::ranges::reverse(branch)) {
      if (!branch.back().is_tip) continue;
      const OutlineScale scale(ode, branch.back().outline);
      OrbitRow tip = std::ranges::min(tips, {}, [&](const OrbitRow& each) { return scale.distance_to(each.outline); });
      if (scale.distance_to(tip.outline) > 2) continue;
      tip.is_stable = branch.back().is_stable;
      branch.back().is_tip = false;
      branch.push_back(std::move(tip));
    }
  }
}

// The searches have missed the branch that such a tip ends on.
void OrbitDiagram::mark_loose_tips(const Ode& ode) {
  for (OrbitBranch& branch : branches) {
    for (OrbitRow* end : {&branch.front(), &branch.back()}) {
      Vector half = end->outline;
      half[half.size() - 2] -= std::numbers::ln2;
      if (end->is_tip && !ode.range().is_near_end(end->value()) && !has_orbit(ode, half, same_branch, false))
        end->mark_lost();
    }
  }
}

void OrbitDiagram::list_points_once(const Ode& ode) {
  std::vector<const OrbitRow*> listed;
  for (OrbitBranch& branch : branches) {
    for (OrbitRow& row : branch) {
      if (row.kind == OrbitKind::regular || row.kind == OrbitKind::failed) continue;
      const OutlineScale scale(ode, row.outline);
      const auto is_same = [&](const OrbitRow* other) {
        return other->kind == row.kind && scale.distance_to(other->outline) < same_orbit_point;
      };
      if (std::ranges::any_of(listed, is_same)) {
        row.kind = OrbitKind::regular;
      } else {
        listed.push_back(&row);
      }
    }
  }
}

}  // namespace stochres

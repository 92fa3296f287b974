#include "continuation/stationary/states.hpp"

#include "continuation/stationary/switching.hpp"

namespace stochres {
namespace {

/// An equation that is periodic in a variable may have no end of branches.
constexpr std::size_t most_branches = 500;
/// In strides. The tip of a pitchfork is flat, and known less well from its arms than from its stem.
constexpr double same_branch_point = 0.02;

/// A branch point at the end of the range shows as no change of stability.
bool ends_on_singular_point(const Branch& branch, std::size_t row) {
  if (row != 0 && row + 1 != branch.size()) return false;
  return branch[row].modes.least_modulus() < 1e-4 * branch[branch.size() / 2].modes.least_modulus();
}

/// That branches meet at such an end is no bifurcation within the range.
bool is_where_noise_sets_in(Ode& ode, const BranchPoint& point) {
  const Range& range = ode.range();
  const double end = range.snapped(point.value());
  return range.is_near_end(end) && std::abs(point.value() - end) < 1e-6 * range.step && ode.is_singular_at(end);
}

}  // namespace

std::vector<const BranchPoint*> physical_rows_at(const std::vector<Branch>& branches, double parameter) {
  std::vector<const BranchPoint*> rows;
  for (const Branch& branch : branches) {
    for (std::size_t i = 1; i < branch.size(); ++i) {
      const BranchPoint& a = branch[i - 1];
      const BranchPoint& b = branch[i];
      if (!a.is_physical || !b.is_physical || (a.value() < parameter) == (b.value() < parameter)) continue;
      const bool takes_a =
          b.kind != PointKind::regular ||
          (a.kind == PointKind::regular && std::abs(a.value() - parameter) < std::abs(b.value() - parameter));
      rows.push_back(takes_a ? &a : &b);
    }
  }
  return rows;
}

bool StateDiagram::advance(Ode& ode, std::size_t searches) {
  if (tracer_.is_busy()) {
    tracer_.advance(ode);
    if (!tracer_.is_busy()) add(ode, tracer_.take(), searches > 0);
  } else if (branches.empty()) {
    begin_main(ode);
  } else if (!seeds_.empty()) {
    begin_other(ode);
  } else if (searches_ < searches && branches.size() <= most_branches) {
    search(ode, ode.range().sample(searches_++, searches));
  } else if (searches > 0 && searches_ < searches + 2) {
    // Weak noise may have states that end within the first step.
    const Range& range = ode.range();
    const double end = searches_++ == searches ? range.low : range.high;
    if (ode.is_singular_at(end)) search(ode, range.inward(end, 2 * range.margin()));
  } else {
    return true;
  }
  return false;
}

void StateDiagram::begin_main(Ode& ode) {
  const Range& range = ode.range();
  for (const double parameter : {range.from, range.inward(range.from, range.step)}) {
    if (parameter == range.from && ode.is_singular_at(parameter)) continue;
    const std::optional<Vector> u = ode.main_point(parameter);
    if (u && tracer_.begin(ode, *u)) return;
  }
  branches.emplace_back();
}

void StateDiagram::begin_other(Ode& ode) {
  const Vector u = std::move(seeds_.back());
  seeds_.pop_back();
  if (branches.size() > most_branches || is_known(ode, u)) return;
  if (branches.size() < most_branches && tracer_.begin(ode, u)) return;
  if (std::optional<BranchPoint> lone = BranchPoint::at(ode, u); lone && !ode.range().is_near_end(u.back())) {
    lone->mark_lost();
    branches.push_back({*lone});
  }
}

void StateDiagram::search(Ode& ode, double parameter) {
  std::vector<Vector> guesses;
  for (const BranchPoint* row : physical_rows_at(branches, parameter)) guesses.push_back(row->u);
  if (guesses.empty()) {
    if (std::optional<Vector> u = ode.main_point(parameter)) seeds_.push_back(std::move(*u));
    guesses = {seeds_.empty() ? ode.initial_point(parameter) : seeds_.front()};
  }
  guesses.front().back() = parameter;
  std::ranges::move(ode.points_around(guesses.front()), std::back_inserter(seeds_));
  std::ranges::reverse(seeds_);
}

bool StateDiagram::is_known(Ode& ode, const Vector& u) const {
  return std::ranges::any_of(branches, [&](const Branch& branch) { return holds(ode, branch, u); });
}

// A new branch runs along a known one only if that was lost on its way, or if the new one has slid onto it. Either is
// a failure, but no state may count twice.
void StateDiagram::cut_known_ends(Ode& ode, Branch& branch) const {
  constexpr std::size_t samples = 8;
  // Near a branch point the two cannot be told apart, so it takes a stretch of some strides.
  const auto is_shared = [&](std::size_t first) {
    const Vector strides = ode.strides(branch[first].u);
    for (std::size_t i = first; i < branch.size() && is_known(ode, branch[i].u); ++i) {
      if (distance(branch[i].u, branch[first].u, strides) > 3) return true;
    }
    return false;
  };
  bool overlaps = false;
  for (std::size_t i = branch.size() / (2 * samples); i < branch.size() && !overlaps;
       i += branch.size() / samples + 1) {
    overlaps = is_shared(i);
  }
  if (!overlaps) return;
  Branch longest;
  Branch stretch;
  for (std::size_t i = 0; i <= branch.size(); ++i) {
    if (i < branch.size() && !is_known(ode, branch[i].u)) {
      if (stretch.empty() && i > 0) branch[i].mark_lost();
      stretch.push_back(branch[i]);
    } else if (i > 0 && i + 1 < branch.size() && !stretch.empty() && !is_known(ode, branch[i + 1].u)) {
      stretch.push_back(branch[i]);  // it only crosses the other
    } else if (!stretch.empty()) {
      if (i < branch.size()) stretch.back().mark_lost();
      if (stretch.size() > longest.size()) longest = stretch;
      stretch.clear();
    }
  }
  branch = std::move(longest);
}

void StateDiagram::add(Ode& ode, Branch branch, bool switches) {
  cut_known_ends(ode, branch);
  // A seed between the end of the range and the end of a known branch adds nothing.
  const auto is_at_end = [&](const BranchPoint& point) { return ode.range().is_near_end(point.value()); };
  if (!branches.empty() && std::ranges::all_of(branch, is_at_end)) return;
  Branch& added = branches.emplace_back(std::move(branch));
  for (std::size_t row = 0; row < added.size(); ++row) {
    BranchPoint& point = added[row];
    if (switches && (point.kind == PointKind::branch || ends_on_singular_point(added, row))) {
      const std::vector<Vector> across = states_across(ode, added, row);
      seeds_.insert(seeds_.begin(), across.rbegin(), across.rend());
    }
    if (point.kind != PointKind::branch && point.kind != PointKind::fold) continue;
    if (is_where_noise_sets_in(ode, point)) {
      point.kind = PointKind::regular;
      point.is_crossing = false;
    } else {
      list_once(ode, point);
    }
  }
}

// Rounding may make a fold of the tip of a pitchfork, and flip the stability there and back.
void StateDiagram::list_once(const Ode& ode, BranchPoint& point) {
  const Vector strides = ode.strides(point.u);
  for (Branch& branch : branches) {
    for (BranchPoint& first : branch) {
      if (&first == &point) return;
      const bool has_fold = first.kind == PointKind::fold || point.kind == PointKind::fold;
      if (first.kind != PointKind::branch && (first.kind != PointKind::fold || point.kind != PointKind::branch))
        continue;
      Vector same = ode.turned_toward(first.u, point.u);
      if (distance(same, point.u, strides) > same_branch_point ||
          std::abs(same.back() - point.value()) > 1e-4 * strides.back())
        continue;
      if (has_fold) point.is_crossing = false;
      if (first.kind == PointKind::fold || (has_fold && &branch == &branches.back())) first.is_crossing = false;
      first.kind = PointKind::branch;
      point.u = std::move(same);
      point.modes = first.modes;
      point.kind = PointKind::regular;
      return;
    }
  }
}

}  // namespace stochres

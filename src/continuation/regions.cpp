#include "continuation/regions.hpp"

namespace stochres {
namespace {

/// Of a step. Two branches that end at one special point agree on its place to far better than this.
constexpr double sliver = 1e-5;

/// Of the range. A branch on an asymptote, or on its way to a homoclinic orbit, stops short by less than this.
constexpr double open_gap = 1e-5;

/// Where a line between two physical rows begins (+1) or ends (-1).
struct RegionEdge {
  double value;
  int change;
  bool is_stable;
  bool is_orbit;
};

template <class Row>
void add_edges(const std::vector<Row>& rows, const Range& range, bool has_ends, std::vector<RegionEdge>& edges) {
  constexpr bool is_orbit = std::is_same_v<Row, OrbitRow>;
  const auto value = [&](std::size_t i) {
    const bool is_open_end =
        has_ends && (i == 0 || i + 1 == rows.size()) && rows[i].kind == decltype(Row::kind)::regular;
    return is_open_end ? range.snapped(rows[i].value()) : rows[i].value();
  };
  for (std::size_t i = 1; i < rows.size(); ++i) {
    if (!rows[i - 1].is_physical || !rows[i].is_physical) continue;
    const bool is_stable = rows[i - 1].is_stable && rows[i].is_stable;
    edges.push_back({std::min(value(i - 1), value(i)), 1, is_stable, is_orbit});
    edges.push_back({std::max(value(i - 1), value(i)), -1, is_stable, is_orbit});
  }
}

template <class Row, class Kind>
void add_open_ends(const std::vector<Row>& rows, Kind kind, const Range& range, Vector& values) {
  if (rows.empty()) return;
  for (const Row* end : {&rows.front(), &rows.back()}) {
    if (end->kind == kind && !range.is_near_end(end->value())) values.push_back(end->value());
  }
}

void extend(std::vector<Region>& regions, const Region& next) {
  const auto sort_of = [](const Region& region) {
    return std::tuple(region.states, region.stable_states, region.kind());
  };
  if (!regions.empty() && sort_of(regions.back()) == sort_of(next)) {
    regions.back().high = next.high;
  } else {
    regions.push_back(next);
  }
}

}  // namespace

Region::Kind Region::kind() const {
  if (stable_states > 0 && has_stable_orbit) return Kind::coexisting;
  if (states == 0 && !has_stable_orbit) return Kind::unknown;
  if (stable_states == 0) return Kind::oscillating;
  return stable_states == 1 ? Kind::non_oscillating : Kind::multistable;
}

std::vector<Region> regions_of(const Ode& ode, const std::vector<Branch>& states,
                               const std::vector<OrbitBranch>& orbits) {
  const Range& range = ode.range();
  std::vector<RegionEdge> edges;
  for (const Branch& branch : states) add_edges(branch, range, !branch.empty() && !is_closed(ode, branch), edges);
  for (const OrbitBranch& branch : orbits)
    add_edges(branch, range, branch.front().outline != branch.back().outline, edges);
  std::ranges::sort(edges, {}, &RegionEdge::value);
  edges.push_back({range.high, 0, false, false});

  std::vector<Region> exact;
  double low = range.low;
  int all = 0;
  int stable = 0;
  int stable_orbits = 0;
  for (const RegionEdge& edge : edges) {
    if (edge.value > low)
      extend(exact,
             {low, edge.value, static_cast<std::size_t>(all), static_cast<std::size_t>(stable), stable_orbits > 0});
    low = edge.value;
    if (!edge.is_orbit) all += edge.change;
    if (edge.is_stable) (edge.is_orbit ? stable_orbits : stable) += edge.change;
  }
  Vector open_ends;
  for (const Branch& branch : states) add_open_ends(branch, PointKind::regular, range, open_ends);
  for (const OrbitBranch& branch : orbits) add_open_ends(branch, OrbitKind::homoclinic, range, open_ends);
  std::vector<Region> regions;
  for (Region region : exact) {
    const bool is_gap = std::ranges::count(open_ends, region.low) + std::ranges::count(open_ends, region.high) > 0 &&
                        region.kind() != Region::Kind::coexisting;
    if (region.high - region.low < (is_gap ? open_gap * range.width() : sliver * range.step)) continue;
    region.low = regions.empty() ? range.low : regions.back().high;
    extend(regions, region);
  }
  regions.back().high = range.high;
  return regions;
}

}  // namespace stochres

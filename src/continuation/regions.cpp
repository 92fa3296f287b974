#include "continuation/regions.hpp"

namespace stochres {
namespace {

/// Of a step. Two branches that end at one special point agree on its place to far better than this.
constexpr double sliver = 1e-5;

/// Where a line between two physical points begins (+1) or ends (-1).
struct RegionEdge {
  double value;
  int change;
  bool is_stable;
};

std::vector<RegionEdge> region_edges(const std::vector<Branch>& branches, const StationaryCurve& curve) {
  const double margin = end_margin * std::abs(curve.step());
  std::vector<RegionEdge> edges;
  for (const Branch& branch : branches) {
    const auto value = [&](std::size_t i) {
      const double own = branch[i].value();
      if ((i != 0 && i + 1 != branch.size()) || branch.front().u == branch.back().u) return own;
      return own - curve.low <= margin ? curve.low : (curve.high - own <= margin ? curve.high : own);
    };
    for (std::size_t i = 1; i < branch.size(); ++i) {
      if (!branch[i - 1].is_physical || !branch[i].is_physical) continue;
      const bool is_stable = branch[i - 1].is_stable && branch[i].is_stable;
      edges.push_back({std::min(value(i - 1), value(i)), 1, is_stable});
      edges.push_back({std::max(value(i - 1), value(i)), -1, is_stable});
    }
  }
  std::ranges::sort(edges, {}, &RegionEdge::value);
  return edges;
}

}  // namespace

Region::Kind Region::kind() const {
  if (states == 0) return Kind::unknown;
  if (stable_states == 0) return Kind::oscillating;
  return stable_states == 1 ? Kind::non_oscillating : Kind::multistable;
}

std::vector<Region> regions_of(const std::vector<Branch>& branches, const StationaryCurve& curve) {
  std::vector<RegionEdge> edges = region_edges(branches, curve);
  edges.push_back({curve.high, 0, false});
  std::vector<Region> regions;
  const auto extend = [&](const Region& next) {
    if (!regions.empty() && regions.back().states == next.states &&
        regions.back().stable_states == next.stable_states) {
      regions.back().high = next.high;
    } else {
      regions.push_back(next);
    }
  };
  double low = curve.low;
  int states = 0;
  int stable_states = 0;
  for (const RegionEdge& edge : edges) {
    if (edge.value > low)
      extend({low, edge.value, static_cast<std::size_t>(states), static_cast<std::size_t>(stable_states)});
    low = edge.value;
    states += edge.change;
    stable_states += edge.is_stable ? edge.change : 0;
  }
  for (Region region : std::exchange(regions, {})) {
    if (region.high - region.low < sliver * std::abs(curve.step())) continue;
    region.low = regions.empty() ? curve.low : regions.back().high;
    extend(region);
  }
  regions.back().high = curve.high;
  return regions;
}

}  // namespace stochres

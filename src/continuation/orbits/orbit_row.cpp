#include "continuation/orbits/orbit_row.hpp"

#include <numbers>
#include <numeric>

namespace stochres {
namespace {

/// Of the logarithm of the period.
constexpr double period_stride = 0.05;

/// Of sign × the polynomials through the values at the nodes, in the intervals around the highest node.
double highest_of(const Vector& values, std::size_t width, std::size_t column, double sign) {
  constexpr int samples = 32;
  static const std::vector<NodeWeights> weights = [] {
    std::vector<NodeWeights> all;
    for (int i = -1; i <= samples + 1; ++i) all.push_back(value_weights(static_cast<double>(i) / samples));
    return all;
  }();
  const std::size_t nodes = values.size() / width;
  const auto at = [&](std::size_t node) { return sign * values[node % nodes * width + column]; };
  std::size_t best = 0;
  for (std::size_t node = 1; node < nodes; ++node) best = at(node) > at(best) ? node : best;
  double highest = at(best);
  for (const std::size_t beside : {best + nodes - 1, best}) {
    std::array<double, samples + 3> y{};
    for (std::size_t i = 0; i < y.size(); ++i) {
      for (std::size_t l = 0; l <= degree; ++l) y[i] += weights[i][l] * (at(beside / degree * degree + l) - at(best));
    }
    const auto* top = std::max_element(y.begin() + 1, y.end() - 1);
    const double slope = (top[1] - top[-1]) / 2;
    const double bend = 2 * top[0] - top[1] - top[-1];
    highest = std::max(highest, at(best) + *top + (std::abs(slope) < bend ? slope * slope / (2 * bend) : 0));
  }
  return highest;
}

/// `values` has a row for each node.
void add_extremes(const Vector& values, std::size_t nodes, Vector& lowest, Vector& highest) {
  const std::size_t width = values.size() / nodes;
  for (std::size_t column = 0; column < width; ++column) {
    lowest.push_back(0 - highest_of(values, width, column, -1));
    highest.push_back(highest_of(values, width, column, 1));
  }
}

}  // namespace

OrbitRow OrbitRow::of(const OrbitCurve& curve, const Vector& u, Multipliers multipliers) {
  const Mesh mesh = curve.mesh(u);
  OrbitRow row{.multipliers = std::move(multipliers),
               .shape = curve.shape(mesh, curve.node_strides(mesh)),
               .is_physical = curve.is_physical(mesh)};
  row.is_stable = row.multipliers.unstable() == 0;
  Vector observed;
  for (std::size_t node = 0; node < mesh.nodes(); ++node) {
    std::ranges::copy(curve.ode.observe(mesh.state(node)), std::back_inserter(observed));
  }
  add_extremes(observed, mesh.nodes(), row.lowest, row.highest);
  Vector highest;
  add_extremes({u.data(), u.data() + mesh.first_duration()}, mesh.nodes(), row.outline, highest);
  for (std::size_t a = 0; a < mesh.n; ++a) {
    if (curve.winding[a] == 0) continue;
    row.outline[a] = row.lowest[a] = 0;
    highest[a] = row.highest[a] = curve.ode.periods[a];
  }
  row.outline.insert(row.outline.end(), highest.begin(), highest.end());
  row.outline.insert(row.outline.end(), {std::log(mesh.period()), u.back()});
  return row;
}

OrbitRow OrbitRow::of(const Ode& ode, const BranchPoint& hopf) {
  const std::span state(hopf.u.data(), ode.size());
  const double period = 2 * std::numbers::pi / hopf.frequency;
  OrbitRow row{.outline = {state.begin(), state.end()},
               .lowest = ode.observe(state),
               .highest = ode.observe(state),
               .is_physical = hopf.is_physical,
               .kind = OrbitKind::hopf};
  row.outline.insert(row.outline.end(), state.begin(), state.end());
  row.outline.insert(row.outline.end(), {std::log(period), hopf.value()});
  std::vector<Eigenvalue> rates = hopf.modes.values;
  rates.erase(std::ranges::min_element(
      rates, {}, [&](const Eigenvalue& each) { return std::hypot(each.real, each.imaginary - hopf.frequency); }));
  for (const Eigenvalue& rate : rates) {
    row.multipliers.values.push_back(
        {rate.real * period, std::remainder(rate.imaginary * period, 2 * std::numbers::pi)});
  }
  return row;
}

// The two halves of a doubled orbit have unlike meshes, whose errors unfold the branch point a little.
// On a small orbit the direction of the flow is less exact than the states.
bool OrbitRow::is_neutral() const {
  return std::abs(multipliers.passage(0)) < (is_nearly_twice_around() ? 1e-3 : (shape.amplitude < 1 ? 1e-4 : 1e-6));
}

OrbitRow OrbitRow::twice_around() const {
  OrbitRow twice = *this;
  twice.outline[outline.size() - 2] += std::numbers::ln2;
  for (Multiplier& each : twice.multipliers.values) {
    each.growth *= 2;
    each.angle = std::remainder(2 * each.angle, 2 * std::numbers::pi);
  }
  twice.kind = OrbitKind::regular;
  return twice;
}

OutlineScale::OutlineScale(const Ode& ode, const Vector& outline)
    : ode_(ode), outline_(outline), strides_(outline.size()) {
  const std::size_t n = ode.size();
  ode.state_strides({outline.data(), n}, {strides_.data(), n});
  ode.state_strides({&outline[n], n}, {&strides_[n], n});
  for (std::size_t a = 0; a < n; ++a) strides_[a] = strides_[n + a] = std::max(strides_[a], strides_[n + a]);
  strides_[2 * n] = period_stride;
  strides_.back() = ode.range().step;
}

Vector OutlineScale::turned(Vector other, const Vector& near) const {
  const Vector lowest(other.data(), other.data() + ode_.size());
  const Vector turns = difference(ode_.turned_toward(lowest, near), lowest);
  for (std::size_t i = 0; i < 2 * turns.size(); ++i) other[i] += turns[i % turns.size()];
  return other;
}

double OutlineScale::distance_to(const Vector& other) const {
  return distance(turned(other, outline_), outline_, strides_);
}

bool OutlineScale::is_between(const Vector& a, const Vector& b, double tolerance) const {
  const double slack = tolerance * strides_.back();
  if (outline_.back() < std::min(a.back(), b.back()) - slack || outline_.back() > std::max(a.back(), b.back()) + slack)
    return false;
  const Vector own = turned(outline_, a);
  return std::min(distance(a, own, strides_), distance(b, own, strides_)) < tolerance / 2 ||
         foot_on_chord(a, b, own, strides_, tolerance);
}

}  // namespace stochres

#include "continuation/orbits/mesh.hpp"

#include <numeric>

namespace stochres {
namespace {

/// The Lagrange polynomial of a node, with the factor of one other node differentiated. That may be the node itself,
/// which has none.
double lagrange_term(double share, std::size_t node, std::size_t differentiated) {
  double product = 1;
  for (std::size_t other = 0; other <= degree; ++other) {
    if (other == node) continue;
    product *= other == differentiated ? degree : share * degree - static_cast<double>(other);
    product /= static_cast<double>(node) - static_cast<double>(other);
  }
  return product;
}

}  // namespace

NodeWeights value_weights(double share) {
  NodeWeights weights{};
  for (std::size_t node = 0; node <= degree; ++node) weights[node] = lagrange_term(share, node, node);
  return weights;
}

NodeWeights slope_weights(double share) {
  NodeWeights weights{};
  for (std::size_t node = 0; node <= degree; ++node) {
    for (std::size_t other = 0; other <= degree; ++other) {
      if (other != node) weights[node] += lagrange_term(share, node, other);
    }
  }
  return weights;
}

const std::array<GaussPoint, degree>& gauss_points() {
  static const std::array<GaussPoint, degree> points = [] {
    const double inner = std::sqrt((3 - 2 * std::sqrt(1.2)) / 7);
    const double outer = std::sqrt((3 + 2 * std::sqrt(1.2)) / 7);
    const auto at = [](double x) {
      return GaussPoint{(1 + x) / 2, value_weights((1 + x) / 2), slope_weights((1 + x) / 2)};
    };
    return std::array{at(-outer), at(-inner), at(inner), at(outer)};
  }();
  return points;
}

Mesh::Mesh(const Vector& unknowns, const Vector& winding)
    : u(unknowns),
      gain(winding),
      n(winding.size()),
      intervals((u.size() - 1) / (degree * n + 1)),
      durations(intervals),
      starts_(intervals + 1) {
  for (std::size_t j = 0; j < intervals; ++j) durations[j] = std::exp(u[first_duration() + j]);
  std::partial_sum(durations.begin(), durations.end(), starts_.begin() + 1);
}

void Mesh::combine(std::size_t interval, const NodeWeights& weights, std::span<double> sums) const {
  const double* own = &u[interval * degree * n];
  for (std::size_t a = 0; a < n; ++a) {
    double sum = weights[degree] * at((interval + 1) * degree, a);
    for (std::size_t l = 0; l < degree; ++l) sum += weights[l] * own[l * n + a];
    sums[a] = sum;
  }
}

std::pair<std::size_t, double> Mesh::locate(double time) const {
  const auto after = std::upper_bound(starts_.begin() + 1, starts_.end() - 1, time);
  const auto interval = static_cast<std::size_t>(after - starts_.begin()) - 1;
  return {interval, (time - starts_[interval]) / durations[interval]};
}

void Mesh::state_at(double time, std::span<double> state) const {
  const double turns = std::floor(time / period());
  const auto [interval, share] = locate(time - turns * period());
  combine(interval, value_weights(share), state);
  for (std::size_t a = 0; a < n; ++a) state[a] += turns * gain[a];
}

Vector Mesh::velocities() const {
  Vector all(nodes() * n);
  Vector slope(n);
  for (std::size_t l = 0; l <= degree; ++l) {
    const NodeWeights weights = slope_weights(static_cast<double>(l) / degree);
    const double part = l % degree == 0 ? 0.5 : 1;  // two intervals meet there
    for (std::size_t j = 0; j < intervals; ++j) {
      combine(j, weights, slope);
      double* velocity = &all[(j * degree + l) % nodes() * n];
      for (std::size_t a = 0; a < n; ++a) velocity[a] += part * slope[a] / durations[j];
    }
  }
  return all;
}

Vector sampled(const Path& path, std::size_t n, const Vector& durations, double parameter) {
  Vector u(durations.size() * degree * n);
  double start = 0;
  for (std::size_t j = 0; j < durations.size(); start += durations[j++]) {
    for (std::size_t l = 0; l < degree; ++l) {
      path(start + durations[j] * static_cast<double>(l) / degree, {&u[(j * degree + l) * n], n});
    }
  }
  for (const double duration : durations) u.push_back(std::log(duration));
  u.push_back(parameter);
  return u;
}

}  // namespace stochres

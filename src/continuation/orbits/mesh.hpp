// A periodic orbit as polynomials on a mesh in time. Its unknowns u are the states at the nodes, then the logarithm of
// each interval's duration, and then the parameter.
#pragma once

#include <array>
#include <functional>

#include "continuation/ode.hpp"

namespace stochres {

/// Of the polynomials. An interval has so many evenly spaced nodes of its own, and so many Gauss points.
inline constexpr std::size_t degree = 4;

/// For the nodes of an interval, of which the last is the first of the next.
using NodeWeights = std::array<double, degree + 1>;

/// At a share of an interval: the polynomial's value, and its derivative by that share.
NodeWeights value_weights(double share);
NodeWeights slope_weights(double share);

struct GaussPoint {
  double share;
  NodeWeights value;
  NodeWeights slope;
};
const std::array<GaussPoint, degree>& gauss_points();

/// A view of the unknowns, which must outlive it.
class Mesh {
 public:
  /// `winding` is what each variable gains in one period: 0, or whole turns of an angle.
  Mesh(const Vector& unknowns, const Vector& winding);

  [[nodiscard]] std::size_t nodes() const { return intervals * degree; }
  /// Where the durations begin among the unknowns.
  [[nodiscard]] std::size_t first_duration() const { return nodes() * n; }
  [[nodiscard]] double duration(std::size_t interval) const { return durations[interval]; }
  [[nodiscard]] double period() const { return starts_.back(); }
  [[nodiscard]] double start(std::size_t interval) const { return starts_[interval]; }
  [[nodiscard]] std::span<const double> state(std::size_t node) const { return {&u[node * n], n}; }
  /// The node may be the one after the last.
  [[nodiscard]] double at(std::size_t node, std::size_t a) const {
    return node < nodes() ? u[node * n + a] : u[a] + gain[a];
  }

  void combine(std::size_t interval, const NodeWeights& weights, std::span<double> sums) const;
  /// The interval of a time within the period, and the share of it.
  [[nodiscard]] std::pair<std::size_t, double> locate(double time) const;
  /// At any time from 0 on.
  void state_at(double time, std::span<double> state) const;
  /// Of the polynomials, at every node.
  [[nodiscard]] Vector velocities() const;

  const Vector& u;
  const Vector& gain;
  std::size_t n;
  std::size_t intervals;
  Vector durations;

 private:
  Vector starts_;
};

using Path = std::function<void(double time, std::span<double> state)>;

/// The unknowns of a path of n variables on a mesh.
Vector sampled(const Path& path, std::size_t n, const Vector& durations, double parameter);

}  // namespace stochres

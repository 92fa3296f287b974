// The periodic orbits of an equation as a curve. mesh.hpp describes its unknowns.
#pragma once

#include "continuation/orbits/collocation.hpp"
#include "continuation/orbits/sliding.hpp"

namespace stochres {

/// Of the states on an orbit, relative to their size.
inline constexpr double orbit_error = 1e-4;

/// In strides: how far the first orbit of a branch may lie from its guess.
inline constexpr double starting_reach = 20;

/// Lengths in the strides of the states.
struct OrbitShape {
  double amplitude = 0;
  /// How far the orbit is from itself half a period on, after Sliding. It vanishes at a Hopf point and where
  /// a doubled orbit joins its parent.
  double asymmetry = 0;
  /// The least speed, over the amplitude per period. It vanishes as an orbit comes to pass through a stationary state.
  double least_speed = 0;

  void archive(Archive& io) { io(amplitude, asymmetry, least_speed); }
};

/// Of one variable, in the strides of the nodes.
double swing_of(const Mesh& mesh, const Vector& strides, std::size_t variable);

class OrbitCurve : public Curve {
 public:
  /// The winding is as in Mesh.
  OrbitCurve(Ode& equation, Vector orbit_winding)
      : Curve(equation.ranges), ode(equation), winding(std::move(orbit_winding)) {}

  std::optional<Vector> correct(const Vector& guess, const Vector& direction, const Vector& strides,
                                double reach) override;
  std::optional<Vector> tangent_at(const Vector& u, const Vector& direction, const Vector& strides) override;
  /// They shrink with the asymmetry, so that no step passes the end of a branch.
  [[nodiscard]] Vector strides(const Vector& u) const override;
  [[nodiscard]] Vector full_strides(const Vector& u) const;
  [[nodiscard]] double least_length() const override { return 1e-5; }

  /// At a branch point, the direction of the other branch; one stride long.
  Vector direction_across(const Vector& u, const Vector& tangent);
  /// Moves a solution to a better mesh, if it needs one. Returns false, and leaves it, if it cannot be resolved.
  [[nodiscard]] bool adapt(ContinuationState& state);
  /// The orbit near a guess, in the plane across `direction`, on a mesh of its own.
  std::optional<ContinuationState> start(const Vector& guess, const Vector& direction);

  [[nodiscard]] Mesh mesh(const Vector& u) const { return {u, winding}; }
  /// Those of the states at the nodes.
  [[nodiscard]] Vector node_strides(const Mesh& mesh) const;
  [[nodiscard]] OrbitShape shape(const Mesh& mesh, const Vector& node_strides) const;
  /// How many times a solution runs around one and the same orbit.
  [[nodiscard]] std::size_t repetitions(const Vector& u) const;
  [[nodiscard]] bool is_physical(const Mesh& mesh) const;

  Ode& ode;
  Vector winding;

 private:
  class Newton;

  void factor(const Vector& u, const Vector& direction, const Vector& strides);
  /// The change that has these residuals as its effect, and lies in the plane.
  [[nodiscard]] Vector change_for(std::span<const double> residuals, const Vector& strides) const;
  [[nodiscard]] double across(const Vector& change) const;

  CollocationSystem system_;
  Sliding sliding_;
  std::array<Vector, 2> borders_;  ///< the phase condition and the plane
  Vector tangent_;
};

}  // namespace stochres

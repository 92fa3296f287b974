// All that a bifurcation diagram knows of an ordinary differential equation.
#pragma once

#include <optional>

#include "continuation/dense_curve.hpp"
#include "continuation/stationary/modes.hpp"

namespace stochres {

/// The residual is the right-hand side, so the curve is that of the stationary states. A point u is a state, and then
/// the coordinate of the parameter.
class Ode : public DenseCurve {
 public:
  explicit Ode(const Range& range) : DenseCurve({range}) {}

  [[nodiscard]] virtual std::size_t size() const = 0;
  /// For each variable, a change that is small there: about a twentieth of its size.
  virtual void state_strides(std::span<const double> state, std::span<double> strides) const = 0;

  /// Where an integration in time starts.
  virtual Vector initial_point(double parameter) = 0;
  /// The stationary state that belongs to it.
  virtual std::optional<Vector> main_point(double parameter) = 0;
  /// Any stationary states that can be found from a guess, which need not be one.
  virtual std::vector<Vector> points_around(const Vector& guess) = 0;
  /// Whether several branches are known to meet there, so that none can start.
  virtual bool is_singular_at(double /*parameter*/) { return false; }
  /// Sets the coordinate of a second parameter.
  virtual void set_second(double /*parameter*/) {}

  /// Nothing if the eigenvalues cannot be found.
  virtual std::optional<Modes> modes(const Vector& u);
  /// Whether displacements that the state cannot express also decide on its stability, and how they then evolve.
  [[nodiscard]] virtual bool has_transverse_modes() const { return false; }
  virtual void transverse_jacobian(const Vector& /*u*/, std::span<double> /*matrix*/) {}
  /// Whether the system that the equation describes can be in this state, given its relative error.
  [[nodiscard]] virtual bool is_physical(std::span<const double> /*state*/, double /*error*/) const { return true; }
  /// Whether a branch that gets here is on its way to infinity.
  [[nodiscard]] virtual bool is_remote(std::span<const double> state) const = 0;
  /// Sets the unknowns to 0 that differ from it only by the error of a solution.
  virtual void drop_rounding(Vector& /*u*/) const {}
  /// The functions of the state whose extremes on an orbit are wanted.
  [[nodiscard]] virtual Vector observe(std::span<const double> state) const { return {state.begin(), state.end()}; }

  [[nodiscard]] const Range& range() const { return ranges.front(); }
  [[nodiscard]] Vector strides(const Vector& u) const final;
  /// Nobody needs impossible states in detail.
  [[nodiscard]] double parameter_stride(bool is_physical) const { return range().step * (is_physical ? 1 : 5); }
  /// u with its angles turned to lie nearest to those of `near`.
  [[nodiscard]] Vector turned_toward(Vector u, std::span<const double> near) const;

  Vector periods;           ///< of the first variables; 0 for one that is no angle
  double typical_rate = 0;  ///< where the whole Jacobian vanishes, rounding is measured against this
};

/// Of a state that Newton's method has found.
inline constexpr double state_error = 1e-9;

}  // namespace stochres

// The stationary states of any ordinary differential equation, as one parameter varies.
#pragma once

#include <optional>

#include "continuation/curve.hpp"
#include "continuation/modes.hpp"

namespace stochres {

/// The residual is the right-hand side of the equation.
class StationaryCurve : public Curve {
 public:
  StationaryCurve(double from, double to, std::size_t steps)
      : Curve(from, to), from_(from), step_((to - from) / static_cast<double>(steps)), steps_(steps) {}

  /// Nothing if the eigenvalues cannot be found.
  virtual std::optional<Modes> modes(const Vector& u) = 0;
  /// Whether the system that the equation describes can be in this state.
  [[nodiscard]] virtual bool is_physical(const Vector& u) const = 0;
  /// Whether a branch that gets here is on its way to infinity.
  [[nodiscard]] virtual bool is_remote(const Vector& u) const = 0;
  /// Sets the unknowns to 0 that differ from it only by the error of a solution.
  virtual void drop_rounding(Vector& u) const = 0;

  [[nodiscard]] double from() const { return from_; }
  /// Of the parameter; signed, toward the other end of the range.
  [[nodiscard]] double step() const { return step_; }
  [[nodiscard]] std::size_t steps() const { return steps_; }

 private:
  double from_;
  double step_;
  std::size_t steps_;
};

}  // namespace stochres

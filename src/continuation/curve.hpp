// Pseudo-arclength continuation along the solutions of n equations in n + 1 unknowns, of which the last is the
// parameter. Lengths are counted in strides. A stride is the largest change of an unknown in one step, and depends on
// the place.
#pragma once

#include <optional>
#include <span>

#include "continuation/solvers.hpp"
#include "core/archive.hpp"

namespace stochres {

class Curve {
 public:
  /// The range of the parameter.
  Curve(double one_end, double other_end) : low(std::min(one_end, other_end)), high(std::max(one_end, other_end)) {}
  virtual ~Curve() = default;

  virtual void residual(const Vector& u, std::span<double> results) = 0;
  /// By the first n unknowns, and by the parameter.
  virtual void state_jacobian(const Vector& u, std::span<double> matrix) = 0;
  virtual void parameter_slope(const Vector& u, std::span<double> results) = 0;
  [[nodiscard]] virtual Vector strides(const Vector& u) const = 0;

  double low;
  double high;
};

/// The largest component of the difference, in strides.
double distance(const Vector& a, const Vector& b, const Vector& strides);
/// a + share (b - a).
Vector blend(const Vector& a, const Vector& b, double share);
/// Whether the straight line from a to b passes through u, to within the error of such a chord.
bool passes_through(const Vector& a, const Vector& b, const Vector& u, const Vector& strides);

/// The solution in the plane through `guess` across `direction`; without a direction, at the parameter of `guess`.
/// Nothing if the iteration fails or strays further than `reach`.
std::optional<Vector> correct(Curve& curve, const Vector& guess, const Vector& direction, const Vector& strides,
                              double reach);

/// The tangent at a solution, on the side of `direction`.
std::optional<Vector> tangent_at(Curve& curve, const Vector& u, const Vector& direction, const Vector& strides);

/// A place on a curve, and how to go on from it.
struct ContinuationState {
  Vector u;
  Vector tangent;
  double length = 0.25;  ///< of the next step

  /// Faces toward rising or falling values of the parameter, by the sign of `way`.
  static std::optional<ContinuationState> at(Curve& curve, Vector u, double way);

  /// Nothing if the step cannot be trusted to stay on the curve. A step never leaves the range.
  [[nodiscard]] std::optional<ContinuationState> stepped(Curve& curve) const;
  /// After a failed step. Returns false once no shorter one is worth trying.
  [[nodiscard]] bool shorten();
  /// How far the parameter is from the end of the range that it moves toward.
  [[nodiscard]] double room(const Curve& curve) const;

  void archive(Archive& io) { io(u, tangent, length); }
};

}  // namespace stochres

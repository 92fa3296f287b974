// Pseudo-arclength continuation along a curve whose last unknowns are parameters. Lengths are counted in strides. A
// stride is the largest change of an unknown in one step, and depends on the place.
#pragma once

#include <optional>
#include <span>

#include "continuation/range.hpp"
#include "continuation/solvers/solvers.hpp"
#include "core/archive.hpp"

namespace stochres {

class Curve {
 public:
  explicit Curve(std::vector<Range> parameter_ranges) : ranges(std::move(parameter_ranges)) {}
  virtual ~Curve() = default;

  /// The solution in the plane through `guess` across `direction`. Along an axis(), that unknown keeps its bits.
  /// Nothing if the iteration fails or strays further than `reach`.
  virtual std::optional<Vector> correct(const Vector& guess, const Vector& direction, const Vector& strides,
                                        double reach) = 0;
  /// At a solution. Its part along `direction` is one stride long.
  virtual std::optional<Vector> tangent_at(const Vector& u, const Vector& direction, const Vector& strides) = 0;
  [[nodiscard]] virtual Vector strides(const Vector& u) const = 0;
  /// A curve that takes no step of this length is lost.
  [[nodiscard]] virtual double least_length() const { return 1e-10; }

  std::vector<Range> ranges;  ///< of the last unknowns
};

/// The direction of one unknown, counted from the last.
Vector axis(std::size_t size, std::size_t from_last = 0);
/// The unknown whose axis a direction is, if any.
std::optional<std::size_t> pinned_unknown(const Vector& direction);
/// The unit normal of the planes across a direction, in strides.
Vector normal_of(const Vector& direction, const Vector& strides);

double scaled_product(const Vector& a, const Vector& b, const Vector& strides);
/// The largest component, in strides.
double length_of(const Vector& a, const Vector& strides);
double distance(const Vector& a, const Vector& b, const Vector& strides);
/// a + factor b.
Vector moved(Vector a, const Vector& b, double factor);
inline Vector difference(Vector a, const Vector& b) { return moved(std::move(a), b, -1); }
template <class Number>
Vector divided(Vector a, Number divisor) {
  for (double& each : a) each /= static_cast<double>(divisor);
  return a;
}
/// a + share (b - a).
Vector blend(const Vector& a, const Vector& b, double share);

/// In strides: how far a solution may lie from its prediction, and so from the chord of a step.
inline constexpr double largest_correction = 0.1;

/// The point of the straight line from a to b that is nearest to u, if it lies within the tolerance.
std::optional<Vector> foot_on_chord(const Vector& a, const Vector& b, const Vector& u, const Vector& strides,
                                    double tolerance = largest_correction);
/// Whether the solution u lies on the curve between the solutions a and b, and not on another curve beside it.
bool lies_between(Curve& curve, const Vector& a, const Vector& b, const Vector& u, const Vector& strides);

/// A place on a curve, and how to go on from it.
struct ContinuationState {
  Vector u;
  Vector tangent;
  double length = 0.25;  ///< of the next step

  /// Faces toward `direction`.
  static std::optional<ContinuationState> at(Curve& curve, Vector u, const Vector& direction);

  [[nodiscard]] ContinuationState reversed() const { return {u, divided(tangent, -1), length}; }
  /// Nothing if the step cannot be trusted to stay on the curve. A step never leaves the ranges.
  [[nodiscard]] std::optional<ContinuationState> stepped(Curve& curve) const;
  /// After a failed step. Returns false once no shorter one is worth trying.
  [[nodiscard]] bool shorten(const Curve& curve);
  /// Whether a parameter moves toward an end of its range, and is there, or within so many margins of it.
  [[nodiscard]] bool is_at_end(const Curve& curve, double margins = 0) const;
  /// Whether one is within the margin, wherever it moves.
  [[nodiscard]] bool is_near_end(const Curve& curve) const;

  void archive(Archive& io) { io(u, tangent, length); }
};

}  // namespace stochres

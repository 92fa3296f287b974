// What a diagram keeps of a periodic orbit.
#pragma once

#include <cstdint>
#include <string>

#include "continuation/orbits/floquet.hpp"
#include "continuation/stationary/branch.hpp"

namespace stochres {

/// Stored in results: add to the values, never renumber.
enum class OrbitKind : std::int8_t {
  regular,
  fold_of_cycles,
  period_doubling,
  torus,
  homoclinic,
  branch,
  hopf,
  failed
};

inline std::vector<std::string> orbit_kind_words() {
  return {"regular", "fold_of_cycles", "period_doubling", "torus", "homoclinic", "branch", "hopf", "failed"};
}

struct OrbitRow {
  /// Tells orbits apart whatever their phase and mesh: the lowest and the highest of each variable, the logarithm of
  /// the period, and the parameter.
  Vector outline;
  Vector lowest;  ///< of Ode::observe
  Vector highest;
  Multipliers multipliers;
  OrbitShape shape;
  bool is_physical = false;
  bool is_stable = false;  ///< of a special point: on either side
  OrbitKind kind = OrbitKind::regular;
  bool is_tip = false;  ///< the branch ends just beyond, at a Hopf point or on the orbit of half the period

  static OrbitRow of(const OrbitCurve& curve, const Vector& u, Multipliers multipliers);
  /// The orbit of no amplitude.
  static OrbitRow of(const Ode& ode, const BranchPoint& hopf);

  [[nodiscard]] double value() const { return outline.back(); }
  [[nodiscard]] double log_period() const { return outline[outline.size() - 2]; }
  /// Whether it is within reach of a tip on the orbit of half the period.
  [[nodiscard]] bool is_nearly_twice_around() const {
    return shape.asymmetry < 0.3 && shape.asymmetry < 0.1 * shape.amplitude;
  }
  [[nodiscard]] bool is_near_tip() const { return shape.amplitude < 1 || is_nearly_twice_around(); }
  /// Whether a second multiplier is too near to 1 to tell its side, as next to a tip.
  [[nodiscard]] bool is_neutral() const;
  [[nodiscard]] OrbitRow twice_around() const;

  void mark_lost() { kind = OrbitKind::failed; }
  void archive(Archive& io) { io(outline, lowest, highest, multipliers, shape, is_physical, is_stable, kind, is_tip); }
};

using OrbitBranch = std::vector<OrbitRow>;

/// Measures outlines against one of them.
class OutlineScale {
 public:
  OutlineScale(const Ode& ode, const Vector& outline);

  [[nodiscard]] double distance_to(const Vector& other) const;
  /// Whether the line between two outlines passes through it, within so many strides.
  [[nodiscard]] bool is_between(const Vector& a, const Vector& b, double tolerance) const;
  [[nodiscard]] const Vector& strides() const { return strides_; }

 private:
  [[nodiscard]] Vector turned(Vector other, const Vector& near) const;

  const Ode& ode_;
  const Vector& outline_;
  Vector strides_;
};

}  // namespace stochres

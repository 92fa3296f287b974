// A locus is the curve of a fold or of a Hopf point in the plane of two parameters.
#pragma once

#include <cstdint>
#include <string>

#include "continuation/stationary/branch.hpp"

namespace stochres {

/// Stored in results: add to the values, never renumber.
enum class LocusPointKind : std::int8_t { regular, cusp, bogdanov_takens, bautin, failed };

inline std::vector<std::string> locus_point_words() {
  return {"regular", "cusp", "bogdanov_takens", "bautin", "failed"};
}

struct LocusPoint {
  Vector u;  ///< the state, then both parameters
  double frequency = 0;
  Criticality criticality = Criticality::none;
  bool is_physical = false;
  bool is_stable = false;  ///< on one side of the locus: all other modes decay
  LocusPointKind kind = LocusPointKind::regular;

  [[nodiscard]] double value() const { return u[u.size() - 2]; }
  void mark_lost() { kind = LocusPointKind::failed; }
  void archive(Archive& io) { io(u, frequency, criticality, is_physical, is_stable, kind); }
};

struct Locus {
  PointKind kind = PointKind::fold;
  std::vector<LocusPoint> points;

  void archive(Archive& io) { io(kind, points); }
};

/// An equation in two parameters.
struct Plane {
  Ode& ode;
  Range second;
  double start;  ///< the coordinate of the second parameter at which the loci begin

  /// For a state with both parameters.
  [[nodiscard]] Vector strides(const Vector& u) const;
};

class LocusCurve;

class LocusTracer {
 public:
  /// From a fold or a Hopf point at the start of the plane. If that fails, the locus is that one point, marked as lost.
  void begin(const Plane& plane, const BranchPoint& point);
  [[nodiscard]] bool is_busy() const { return trace_.is_busy(); }
  /// Tries one step.
  void advance(const Plane& plane);
  Locus take() { return {kind_, trace_.take()}; }

  void archive(Archive& io) { io(trace_, kind_, rate_share_); }

 private:
  [[nodiscard]] bool try_step(const Plane& plane, LocusCurve& curve);

  Trace<LocusPoint> trace_;
  PointKind kind_ = PointKind::fold;
  double rate_share_ = 1;
};

}  // namespace stochres

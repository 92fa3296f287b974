// A branch of stationary states, and the work of following one.
#pragma once

#include <cstdint>
#include <string>
#include <utility>

#include "continuation/modes.hpp"
#include "continuation/stationary_curve.hpp"

namespace stochres {

/// Stored in results: add to the values, never renumber.
enum class PointKind : std::int8_t { regular, hopf, fold, branch, failed };

inline std::vector<std::string> point_kind_words() { return {"regular", "hopf", "fold", "branch", "failed"}; }

struct BranchPoint {
  Vector u;  ///< the state, then the parameter
  Modes modes;
  bool is_physical = false;
  bool is_stable = false;  ///< of a special point: on either side
  PointKind kind = PointKind::regular;
  bool is_crossing = false;  ///< stable on one side alone
  double frequency = 0;

  static std::optional<BranchPoint> at(StationaryCurve& curve, Vector u);

  [[nodiscard]] double value() const { return u.back(); }
  void archive(Archive& io) { io(u, modes, is_physical, is_stable, kind, is_crossing, frequency); }
};

using Branch = std::vector<BranchPoint>;

/// The equations may be singular at an end of the range, as where the noise is 0. A branch that comes within this
/// share of a step has reached it.
inline constexpr double end_margin = 0.1;

/// Follows the branch through a state both ways: first toward `from`.
class BranchTracer {
 public:
  /// Returns false, and stays idle, where the state is singular.
  [[nodiscard]] bool begin(StationaryCurve& curve, const Vector& u);
  [[nodiscard]] bool is_busy() const { return ways_left_ > 0; }
  /// Tries one step.
  void advance(StationaryCurve& curve);
  Branch take() { return std::exchange(points_, {}); }

  void archive(Archive& io) { io(points_, position_, other_way_, ways_left_); }

 private:
  [[nodiscard]] bool try_step(StationaryCurve& curve);
  void end_way();

  Branch points_;
  ContinuationState position_;
  ContinuationState other_way_;
  int ways_left_ = 0;
};

}  // namespace stochres

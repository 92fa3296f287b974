// A branch of stationary states, and the work of following one.
#pragma once

#include <cstdint>
#include <string>

#include "continuation/ode.hpp"
#include "continuation/stationary/hopf.hpp"
#include "continuation/trace.hpp"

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
  Criticality criticality = Criticality::none;

  static std::optional<BranchPoint> at(Ode& ode, Vector u);

  [[nodiscard]] double value() const { return u.back(); }
  void mark_lost() { kind = PointKind::failed; }
  void archive(Archive& io) { io(u, modes, is_physical, is_stable, kind, is_crossing, frequency, criticality); }
};

using Branch = std::vector<BranchPoint>;

/// Whether the stationary state u lies on the branch.
bool holds(Ode& ode, const Branch& branch, const Vector& u);
bool is_closed(const Ode& ode, const Branch& branch);

/// Follows the branch through a state both ways: first toward `from`.
class BranchTracer {
 public:
  /// Returns false, and stays idle, where the state is singular.
  [[nodiscard]] bool begin(Ode& ode, const Vector& u);
  [[nodiscard]] bool is_busy() const { return trace_.is_busy(); }
  /// Tries one step.
  void advance(Ode& ode);
  Branch take() { return trace_.take(); }

  void archive(Archive& io) { io(trace_); }

 private:
  [[nodiscard]] bool try_step(Ode& ode);
  [[nodiscard]] bool is_on_asymptote(const Ode& ode) const;
  [[nodiscard]] bool may_have_slid(const BranchPoint& next, const Vector& strides) const;

  Trace<BranchPoint> trace_;
};

}  // namespace stochres

// The work of following a branch of periodic orbits both ways.
#pragma once

#include "continuation/orbits/starts.hpp"

namespace stochres {

/// Which branches are followed.
struct OrbitRule {
  std::size_t doublings = 0;  ///< in succession
  /// Also what seldom bears on a region: branches that begin unphysical, forks of unstable orbits and of those
  /// in very narrow windows, and unstable branches that wind on and on.
  bool takes_all = false;
};

class OrbitTracer {
 public:
  void begin(const OrbitStart& start);
  [[nodiscard]] bool is_busy() const { return trace_.is_busy(); }
  /// Tries one step.
  void advance(Ode& ode, OrbitRule rule);
  [[nodiscard]] const OrbitBranch& rows() const { return trace_.rows; }
  OrbitBranch take();

  std::vector<OrbitStart> forks;  ///< of other branches that this one has met
  std::size_t unfollowed = 0;     ///< branches that it has left, or not begun, at the limits of the rule

  void archive(Archive& io) { io(trace_, winding_, doublings_, pending_, forks, unfollowed); }

 private:
  [[nodiscard]] bool try_step(OrbitCurve& curve, OrbitRule rule);
  void add(OrbitCurve& curve, const OrbitPoint& point, const Vector& chord, OrbitRule rule);
  void start_forks(OrbitCurve& curve, OrbitRule rule);
  void end_if_over(OrbitCurve& curve);
  [[nodiscard]] bool has_closed(const Ode& ode) const;

  Trace<OrbitRow> trace_;
  Vector winding_;
  std::size_t doublings_ = 0;
  std::vector<Fork> pending_;
};

}  // namespace stochres

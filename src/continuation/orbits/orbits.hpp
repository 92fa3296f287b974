// All branches of periodic orbits: from the Hopf points, from forks of other branches, and from trajectories.
#pragma once

#include "continuation/orbits/orbit_tracer.hpp"

namespace stochres {

class OrbitDiagram {
 public:
  /// Takes one step, or follows one trajectory. Returns true once all is done.
  bool advance(Ode& ode, const std::vector<Branch>& states, std::size_t searches, OrbitRule rule);

  /// A special point has its kind on the first branch through it, and is a regular row of later ones.
  std::vector<OrbitBranch> branches;
  std::size_t unfollowed = 0;  ///< branches beyond the limits, and oscillations that could not be solved for

  void archive(Archive& io) { io(branches, unfollowed, tracer_, starts_, hopf_points_, searches_, origins_); }

 private:
  void trace(Ode& ode, OrbitRule rule);
  void begin(const Ode& ode, OrbitStart start);
  void follow_trajectory(Ode& ode, const std::vector<Branch>& states);
  [[nodiscard]] bool has_orbit(const Ode& ode, const Vector& outline, double tolerance, bool must_be_stable) const;
  [[nodiscard]] bool is_known(const Ode& ode, const OrbitBranch& branch) const;
  void join_tips(const Ode& ode, const std::vector<const BranchPoint*>& hopf_points);
  void mark_loose_tips(const Ode& ode);
  void list_points_once(const Ode& ode);

  OrbitTracer tracer_;
  std::vector<OrbitStart> starts_;
  std::size_t hopf_points_ = 0;  ///< so many have been started from
  std::size_t searches_ = 0;
  std::vector<Vector> origins_;  ///< of the trajectories of the present search
};

}  // namespace stochres

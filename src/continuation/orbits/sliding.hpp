// Lets the mesh move with an orbit. On a fixed mesh, a spike that comes a little sooner is a large change of the nodes,
// and no step could move it by more than its own width. The nodes may slide along the orbit instead, if the durations
// change to match: that is the same orbit. Of all such changes, the shortest in strides is taken.
#pragma once

#include "continuation/orbits/mesh.hpp"

namespace stochres {

class Sliding {
 public:
  void factor(const Mesh& mesh, const Vector& strides);
  /// Replaces a change of the unknowns by the shortest one that gives the same orbit.
  void shorten(Vector& change) const;
  /// The change that a common shift in time makes, over the squared strides. It is the row of the phase condition.
  [[nodiscard]] const Vector& phase_row() const { return weighted_; }

 private:
  /// The delays of the mesh points obey cyclic tridiagonal equations. This solves them with the first held at 0.
  void solve_open(Vector& right) const;

  std::size_t n_ = 0;
  Vector velocities_;
  Vector weighted_;
  Vector durations_;
  Vector stiffness_;  ///< of each interval: 1 / (duration × stride)²
  Vector pivots_;
  Vector couplings_;  ///< of each mesh point to the next
  Vector response_;   ///< of the others to the first
};

}  // namespace stochres

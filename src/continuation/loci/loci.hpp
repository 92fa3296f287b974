// The loci through all physical folds and Hopf points of a diagram.
#pragma once

#include "continuation/loci/locus.hpp"

namespace stochres {

class LocusDiagram {
 public:
  /// Takes one step. `states` are those at the start of the plane. Returns true once all is done.
  bool advance(const Plane& plane, const std::vector<Branch>& states);

  /// A point of codimension two has its kind on the first locus through it, and is a regular point of later ones.
  std::vector<Locus> loci;

  void archive(Archive& io) { io(loci, tracer_, starts_); }

 private:
  void begin(const Plane& plane, const BranchPoint& point);
  void add(const Plane& plane);

  LocusTracer tracer_;
  std::size_t starts_ = 0;  ///< so many special points have had their turn
};

}  // namespace stochres

// All branches of stationary states: first the main one, then those that cross it and those that searches turn up.
#pragma once

#include "continuation/stationary/branch.hpp"

namespace stochres {

class StateDiagram {
 public:
  /// Takes one step or makes one search. Returns true once all is done. Without searches it keeps to the main branch.
  bool advance(Ode& ode, std::size_t searches);

  /// The main branch comes first, and is empty if there is no physical state at the start. A special point has its
  /// kind on the first branch through it, and is a regular row of later ones.
  std::vector<Branch> branches;

  void archive(Archive& io) { io(branches, tracer_, seeds_, searches_); }

 private:
  void begin_main(Ode& ode);
  void begin_other(Ode& ode);
  void search(Ode& ode, double parameter);
  [[nodiscard]] bool is_known(Ode& ode, const Vector& u) const;
  void cut_known_ends(Ode& ode, Branch& branch) const;
  void add(Ode& ode, Branch branch, bool switches);
  void list_once(const Ode& ode, BranchPoint& point);

  BranchTracer tracer_;
  std::vector<Vector> seeds_;  ///< the next is the last
  std::size_t searches_ = 0;
};

/// The physical states of the branches at a value of the parameter, each as the nearest row.
std::vector<const BranchPoint*> physical_rows_at(const std::vector<Branch>& branches, double parameter);

}  // namespace stochres

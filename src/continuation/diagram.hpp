// A whole bifurcation diagram, as work that can be put aside after any step: the stationary states, then the periodic
// orbits, and then the loci in a second parameter.
#pragma once

#include "continuation/loci/loci.hpp"
#include "continuation/orbits/orbits.hpp"
#include "continuation/stationary/states.hpp"

namespace stochres {

struct DiagramPlan {
  std::size_t searches = 0;
  std::optional<OrbitRule> orbits;
  std::optional<Plane> plane;
  /// Whether the plane begins beside the diagram, or with another equation, and so needs states of its own.
  bool is_plane_apart = false;
};

class Diagram {
 public:
  /// Takes one step or makes one search. Returns true once all is done.
  bool advance(Ode& ode, const DiagramPlan& plan);

  /// Calls of advance() so far.
  [[nodiscard]] std::size_t work() const { return work_; }

  StateDiagram states;
  OrbitDiagram orbits;
  StateDiagram states_of_plane;
  LocusDiagram loci;

  void archive(Archive& io) { io(states, orbits, states_of_plane, loci, stage_, work_); }

 private:
  enum class Stage : std::uint8_t { states, criticality, orbits, states_of_plane, loci, done };

  bool advance_stage(Ode& ode, const DiagramPlan& plan);

  Stage stage_ = Stage::states;
  std::size_t work_ = 0;
};

}  // namespace stochres

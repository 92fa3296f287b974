#include "continuation/diagram.hpp"

namespace stochres {
namespace {

void find_criticalities(Ode& ode, std::vector<Branch>& branches) {
  for (Branch& branch : branches) {
    for (BranchPoint& point : branch) {
      if (point.kind != PointKind::hopf) continue;
      const std::optional<HopfMode> mode = HopfMode::at(ode, point.u, point.frequency);
      if (!mode) continue;
      point.criticality = mode->criticality();
      if (point.criticality == Criticality::none) point.criticality = criticality_of_orbits(ode, point);
    }
  }
}

}  // namespace

bool Diagram::advance(Ode& ode, const DiagramPlan& plan) {
  ++work_;
  if (stage_ != Stage::done && advance_stage(ode, plan)) stage_ = static_cast<Stage>(static_cast<int>(stage_) + 1);
  return stage_ == Stage::done;
}

bool Diagram::advance_stage(Ode& ode, const DiagramPlan& plan) {
  switch (stage_) {
    case Stage::states: return states.advance(ode, plan.searches);
    case Stage::criticality: find_criticalities(ode, states.branches); return true;
    case Stage::orbits: return !plan.orbits || orbits.advance(ode, states.branches, plan.searches, *plan.orbits);
    case Stage::states_of_plane:
      if (!plan.plane || !plan.is_plane_apart) return true;
      plan.plane->ode.set_second(plan.plane->start);
      return states_of_plane.advance(plan.plane->ode, plan.searches);
    case Stage::loci:
      return !plan.plane || loci.advance(*plan.plane, (plan.is_plane_apart ? states_of_plane : states).branches);
    case Stage::done: break;
  }
  return true;
}

}  // namespace stochres

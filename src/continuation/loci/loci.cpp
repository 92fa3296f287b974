#include "continuation/loci/loci.hpp"

namespace stochres {
namespace {

/// In strides.
constexpr double same_codim2_point = 1e-3;

bool passes_through(const Plane& plane, const Locus& locus, const Vector& u) {
  const Vector strides = plane.strides(u);
  const auto holds_it = [&](const LocusPoint& a, const LocusPoint& b) {
    const Vector turned = plane.ode.turned_toward(u, a.u);
    return distance(a.u, turned, strides) < 10 && foot_on_chord(a.u, b.u, turned, strides);
  };
  return std::ranges::adjacent_find(locus.points, holds_it) != locus.points.end();
}

}  // namespace

bool LocusDiagram::advance(const Plane& plane, const std::vector<Branch>& states) {
  if (tracer_.is_busy()) {
    tracer_.advance(plane);
    if (!tracer_.is_busy()) add(plane);
    return false;
  }
  std::size_t count = 0;
  for (const Branch& branch : states) {
    for (const BranchPoint& point : branch) {
      const bool has_locus = point.is_physical && (point.kind == PointKind::fold || point.kind == PointKind::hopf);
      if (!has_locus || count++ < starts_) continue;
      ++starts_;
      begin(plane, point);
      return false;
    }
  }
  return true;
}

void LocusDiagram::begin(const Plane& plane, const BranchPoint& point) {
  plane.ode.set_second(plane.start);
  if (point.kind == PointKind::hopf && !HopfMode::at(plane.ode, point.u, point.frequency)) return;  // a transverse mode
  Vector u = point.u;
  u.push_back(plane.start);
  const auto is_its_own = [&](const Locus& locus) {
    return locus.kind == point.kind && passes_through(plane, locus, u);
  };
  if (std::ranges::any_of(loci, is_its_own)) return;
  tracer_.begin(plane, point);
  if (!tracer_.is_busy()) add(plane);
}

void LocusDiagram::add(const Plane& plane) {
  loci.push_back(tracer_.take());
  std::vector<const LocusPoint*> listed;
  for (Locus& locus : loci) {
    for (LocusPoint& point : locus.points) {
      if (point.kind == LocusPointKind::regular || point.kind == LocusPointKind::failed) continue;
      const auto is_same = [&](const LocusPoint* other) {
        return other->kind == point.kind && distance(plane.ode.turned_toward(other->u, point.u), point.u,
                                                     plane.strides(point.u)) < same_codim2_point;
      };
      if (std::ranges::any_of(listed, is_same)) {
        point.kind = LocusPointKind::regular;
      } else {
        listed.push_back(&point);
      }
    }
  }
}

}  // namespace stochres

// Meshes that spread the error of an orbit evenly, with as many intervals as it needs.
#pragma once

#include "continuation/orbits/mesh.hpp"

namespace stochres {

/// The least number of intervals that a mesh may have and that is not below this one. There are few such numbers,
/// since PETSc keeps a solver for each.
std::size_t mesh_size(double intervals);

struct MeshAdvice {
  Vector durations;  ///< of a better mesh; empty if the present one will do
  bool is_resolved;  ///< false if even the largest mesh is too coarse
};

/// The tolerance is for the error between the nodes, in the strides that are given for them.
MeshAdvice advise(const Mesh& mesh, const Vector& strides, double tolerance);

/// So many durations from the first mark to the last, each of which spans equally many marks.
Vector durations_after(const Vector& marks, std::size_t count);

Vector resampled(const Mesh& mesh, const Vector& durations);
/// A change of the unknowns, carried over to another mesh of the same period.
Vector resampled_change(const Mesh& mesh, const Vector& change, const Vector& durations);
/// The unknowns of the first of so many equal parts of the period.
Vector first_part(const Mesh& mesh, std::size_t parts);
/// The unknowns, or with no winding a change of them, for twice around the orbit.
Vector twice_around(const Vector& u, const Vector& winding);

}  // namespace stochres

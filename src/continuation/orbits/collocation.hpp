// The collocation equations of an orbit, and their linear system on a fixed mesh. As in AUTO, the inner nodes of each
// interval are eliminated first and the mesh points after them, so the work grows in step with the intervals.
#pragma once

#include "continuation/orbits/elimination.hpp"
#include "continuation/orbits/mesh.hpp"

namespace stochres {

/// In strides, for each Gauss point and variable.
void collocation_residual(Ode& ode, const Mesh& mesh, const Vector& strides, std::span<double> results);

/// Fills in the rows of the k-th Gauss point: x' = J x, with each row in its stride. The columns are the nodes from
/// the second to the last, and then the first.
void add_linear_rows(Elimination& block, std::size_t k, double duration, const Vector& jacobian,
                     std::span<const double> strides);

/// Its unknowns are the nodes, one stretch of all durations, and the parameter. Two dense rows border it.
class CollocationSystem {
 public:
  /// The borders have an entry for each unknown of the orbit.
  void factor(Ode& ode, const Mesh& mesh, const Vector& strides, const std::array<Vector, 2>& borders);
  /// A change of the orbit's unknowns. `right` may be empty for zeros, and the first border has 0.
  [[nodiscard]] Vector solve(std::span<const double> right, double of_second_border) const;

 private:
  void condense(Ode& ode, const Mesh& mesh, const Vector& strides, const std::array<Vector, 2>& borders);
  void join(const std::array<Vector, 2>& borders);

  std::size_t n_ = 0;
  std::vector<Elimination> inner_;   ///< of each interval; columns: inner nodes, end, start, stretch, parameter
  std::vector<Elimination> joints_;  ///< of each mesh point but the first; columns: it, the next, the first, and so on
  Elimination last_;
};

}  // namespace stochres

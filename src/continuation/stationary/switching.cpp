#include "continuation/stationary/switching.hpp"

#include <array>

#include "continuation/matrices.hpp"

namespace stochres {
namespace {

/// In strides. The other branch may be too flat to leave at a short distance, or may end before a long one.
constexpr std::array switching_distances{1.9, 0.31, 0.03, 0.003};
constexpr double switching_reach = 5;

/// By symmetry several may vanish at once. Too high a count only costs time.
Eigen::Index vanishing_eigenvalues(const Modes& modes, std::size_t most) {
  const double small = std::max(100 * modes.least_modulus(), 1e-7 * modes.norm);
  const auto count = std::ranges::count_if(
      modes.values, [&](const Eigenvalue& each) { return std::hypot(each.real, each.imaginary) <= small; });
  return std::clamp<Eigen::Index>(count, 1, static_cast<Eigen::Index>(most));
}

/// Sums of the columns with small whole factors. Symmetric branches leave along such lines, or near them.
std::vector<Eigen::VectorXd> fan_of(const Matrix& basis) {
  const int largest = basis.cols() == 2 ? 3 : 1;
  std::vector<Eigen::VectorXd> fan{Eigen::VectorXd::Zero(basis.rows())};
  for (Eigen::Index column = 0; column < basis.cols(); ++column) {
    for (std::size_t i = 0, count = fan.size(); i < count; ++i) {
      for (int factor = -largest; factor <= largest; ++factor) {
        if (factor != 0) fan.emplace_back(fan[i] + factor * basis.col(column));
      }
    }
  }
  fan.erase(fan.begin());
  return fan;
}

}  // namespace

std::vector<Vector> states_across(Ode& ode, const Branch& branch, std::size_t row) {
  const Vector& u = branch[row].u;
  const Vector strides = ode.strides(u);
  const Vector chord = difference(branch[std::min(row + 1, branch.size() - 1)].u, branch[row - (row > 0 ? 1 : 0)].u);
  Matrix bordered = square_matrix(ode.bordered_jacobian(u, chord, strides));
  const Eigen::Index n = bordered.rows() - 1;
  if (const double steepest = bordered.topRows(n).cwiseAbs().maxCoeff(); steepest > 0) bordered.row(n) *= 10 * steepest;

  std::vector<Vector> states;
  const std::vector<Eigen::VectorXd> fan =
      fan_of(null_space(bordered, vanishing_eigenvalues(branch[row].modes, std::min<std::size_t>(ode.size(), 5))));
  for (const double length : switching_distances) {
    for (const Eigen::VectorXd& line : fan) {
      Vector direction = strides;
      for (Eigen::Index i = 0; i <= n; ++i) direction.data()[i] *= line[i] / line.norm();
      Vector guess = moved(u, direction, length);
      guess.back() = std::clamp(guess.back(), ode.range().low, ode.range().high);
      std::optional<Vector> state = ode.correct(guess, direction, strides, switching_reach);
      // A line of states at one value of the parameter, as a linear equation has, is no branch.
      if (state && std::abs(state->back() - u.back()) > 1e-7 * strides.back()) states.push_back(std::move(*state));
    }
  }
  return states;
}

}  // namespace stochres

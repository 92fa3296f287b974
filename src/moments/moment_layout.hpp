// Which moments are unknowns, and where each lies in a state: the means, then gamma, then rho, each row by row.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "continuation/solvers/solvers.hpp"

namespace stochres {

struct MomentLayout {
  static constexpr std::size_t gamma = 0;
  static constexpr std::size_t rho = 1;

  std::size_t variables = 0;
  bool is_network = false;      ///< one unit has rho = gamma, and keeps gamma alone
  bool is_published = false;    ///< Hasegawa's closure, in place of the consistent one
  bool has_covariances = true;  ///< without them it stands for the states of zero variance

  [[nodiscard]] std::size_t pairs() const { return variables * (variables + 1) / 2; }
  [[nodiscard]] std::size_t matrices() const { return has_covariances ? (is_network ? 2 : 1) : 0; }
  [[nodiscard]] std::size_t size() const { return variables + matrices() * pairs(); }

  /// Of an entry of gamma or rho.
  [[nodiscard]] std::size_t place(std::size_t matrix, std::size_t a, std::size_t b) const {
    const auto [row, column] = std::minmax(a, b);
    return variables + (is_network ? matrix : gamma) * pairs() + row * variables - row * (row + 1) / 2 + column;
  }

  /// Calls visit(matrix, a, b) for each covariance among the unknowns, in their order.
  template <class Visit>
  void for_each_covariance(Visit visit) const {
    for (std::size_t matrix = 0; matrix < matrices(); ++matrix) {
      for (std::size_t a = 0; a < variables; ++a) {
        for (std::size_t b = a; b < variables; ++b) visit(matrix, a, b);
      }
    }
  }

  [[nodiscard]] MomentLayout means_only() const { return {variables, is_network, false, false}; }

  bool operator==(const MomentLayout&) const = default;
};

}  // namespace stochres

// A custom model as expressions.
#pragma once

#include <set>
#include <string>
#include <unordered_set>
#include <vector>

#include "algebra/parser.hpp"
#include "algebra/sde.hpp"
#include "core/error.hpp"
#include "core/options.hpp"
#include "model/custom/definition.hpp"

namespace stochres {

struct UserEquations {
  std::vector<std::string> numbers;  ///< the key that holds each Sde::constant()
  Scope names;
  Sde sde;
  std::vector<Expr> reset;  ///< for each variable, from the state before it; empty unless the model resets

  // These depend on the numbers alone.
  std::vector<Expr> start;
  std::vector<std::optional<Expr>> periods;  ///< for each variable, if it is an angle
  Expr threshold = infinity;
  Expr rearm = -infinity;
  Expr refractory = 0;

  std::size_t watched = 0;
  bool both_ways = false;
  bool bridges = false;

  /// Whether a noise of the first variable holds K. The drift between the two calculi then depends on the network.
  [[nodiscard]] bool has_noisy_coupling() const;
  [[nodiscard]] bool has_angles() const;
  /// As in Equations.
  [[nodiscard]] bool runs_away() const;
};

struct Translation {
  UserEquations equations;  ///< of no use if there are errors
  std::vector<KeyError> errors;
  std::set<std::string, std::less<>> mentioned;  ///< the names that any expression holds
};

Translation translate(const Definition& definition);

/// The nodes of the expressions whose values change during a trial.
std::unordered_set<Expr> varying_nodes(std::span<const Expr> expressions, std::size_t variables);

}  // namespace stochres

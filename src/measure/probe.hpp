// What a measure samples: expressions of the state, as a tape of operations on tables.
//
// A table holds one number for each trial that is sampled, and a wide table one for each of its chosen units too. The
// tape is data for vector kernels that the program carries, so an expression needs no compiler.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "model/system.hpp"

namespace stochres {

struct Probe {
  /// A number or a symbol, and the table that takes its values.
  struct Input {
    Expr leaf;
    std::uint32_t table;
  };

  /// Beside the operations on tables of one kind, Op::mean makes a wide table narrow, and `widen` a narrow one wide.
  struct Instruction {
    Op op;
    std::uint32_t result, a, b;
  };
  static constexpr Op widen = Op::symbol;

  std::vector<Expr> expressions;
  std::vector<bool> is_wide;  ///< for each table
  std::vector<Input> fixed;   ///< those that hold for a whole trial
  std::vector<Input> varying;
  std::vector<Instruction> instructions;
  std::vector<std::uint32_t> outputs;  ///< the table of each expression

  /// Of one trial.
  [[nodiscard]] double bytes(std::size_t units) const;
};

/// The points of a study get the same one, which lives as long as the program.
const Probe& probe_of(const std::vector<Expr>& expressions, const System& system);

}  // namespace stochres

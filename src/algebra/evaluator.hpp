// Expressions compiled to a tape of operations that evaluates them all, sharing what they have in common.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "algebra/expr.hpp"

namespace stochres {

class Evaluator {
 public:
  /// Every symbol of the outputs must be an input or a parameter.
  Evaluator(std::span<const Expr> outputs, std::span<const Expr> inputs, std::span<const Expr> parameters = {});

  /// Evaluates what depends on the parameters alone. They hold until the next call, and start at 0.
  void set_parameters(std::span<const double> parameters);
  /// Outputs that come out infinite or undefined are evaluated again with Wide numbers, in case that was an overflow.
  void evaluate(std::span<const double> inputs, std::span<double> outputs);

  /// The operations of one evaluation.
  [[nodiscard]] std::size_t size() const { return each_time_.size(); }

 private:
  struct Instruction {
    Op op;
    std::uint32_t result, a, b;
  };

  void run(const std::vector<Instruction>& instructions);
  [[nodiscard]] bool may_have_overflowed() const;
  void mend_overflow(std::span<double> outputs) const;

  std::size_t inputs_;
  std::size_t parameters_;
  std::vector<double> slots_;  ///< inputs, parameters, then the other nodes
  std::vector<Instruction> once_;
  std::vector<Instruction> each_time_;
  std::vector<std::uint32_t> outputs_;
};

}  // namespace stochres

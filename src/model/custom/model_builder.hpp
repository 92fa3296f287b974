// A custom model at one point.
#pragma once

#include "algebra/evaluator.hpp"
#include "model/custom/program.hpp"
#include "model/units/model.hpp"

namespace stochres {

class ModelBuilder {
 public:
  /// The arguments must outlive it.
  ModelBuilder(const UserEquations& equations, const Program& program);

  /// Throws KeyError for values that do not go together.
  Model build(const Options& options);
  std::vector<double> constants(const Options& options) { return constants_.at(numbers_in(options)); }

 private:
  /// Expressions of the model's numbers.
  struct Values {
    Values(std::vector<Expr> list, const std::vector<Expr>& numbers);
    std::vector<double> at(const std::vector<double>& numbers);

    std::vector<Expr> expressions;
    Evaluator evaluator;
  };

  [[nodiscard]] std::vector<double> numbers_in(const Options& options) const;
  void refuse_unless_finite(const Options& options, const Values& source, const std::vector<double>& values) const;
  void refuse_bad_event(const Options& options, const EventRule& rule, double reset) const;

  const UserEquations& equations_;
  const Program& program_;
  std::vector<Expr> numbers_;
  Values constants_, start_, noisy_, event_, coupling_rate_, periods_, angle_periods_;
  bool uses_stimulus_;
  bool uses_coupling_;
};

}  // namespace stochres

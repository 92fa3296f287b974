// The moment equations of a model, ready to be evaluated.
#pragma once

#include <array>
#include <optional>
#include <span>

#include "algebra/evaluator.hpp"
#include "algebra/sde.hpp"
#include "moments/moment_layout.hpp"

namespace stochres {

/// What the equations read beside the state.
struct Conditions {
  Vector parameters;  ///< the model's constants, then kappa and 1 / N
  double stimulus = 0;
  double time = 0;

  bool operator==(const Conditions&) const = default;
};

class MomentEquations {
 public:
  enum class Part : std::uint8_t { rates, jacobian, transverse };

  /// All points share them, and each part is derived when it is first needed.
  static MomentEquations& of(const Sde& sde, std::size_t constants, const MomentLayout& layout);

  MomentEquations(Sde sde, std::size_t constants, const MomentLayout& layout);

  /// Numbers in `state` beyond the unknowns are ignored.
  void evaluate(Part part, const Conditions& conditions, std::span<const double> state, std::span<double> results);

 private:
  struct Compiled {
    Evaluator evaluator;
    Vector parameters;  ///< that it holds
  };

  [[nodiscard]] Evaluator compile(Part part) const;

  Sde sde_;
  std::size_t constants_;
  MomentLayout layout_;
  std::array<std::optional<Compiled>, 3> parts_;
  Vector inputs_;
};

}  // namespace stochres

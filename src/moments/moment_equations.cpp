#include "moments/moment_equations.hpp"

#include <deque>

#include "moments/derivation.hpp"

namespace stochres {

MomentEquations& MomentEquations::of(const Sde& sde, std::size_t constants, const MomentLayout& layout) {
  static std::deque<MomentEquations> known;
  const auto found = std::ranges::find_if(known, [&](const MomentEquations& each) {
    return each.layout_ == layout && each.constants_ == constants && each.sde_ == sde;
  });
  return found != known.end() ? *found : known.emplace_back(sde, constants, layout);
}

MomentEquations::MomentEquations(Sde sde, std::size_t constants, const MomentLayout& layout)
    : sde_(std::move(sde)), constants_(constants), layout_(layout), inputs_(layout.size() + 2) {}

void MomentEquations::evaluate(Part part, const Conditions& conditions, std::span<const double> state,
                               std::span<double> results) {
  std::optional<Compiled>& compiled = parts_.at(static_cast<std::size_t>(part));
  if (!compiled) compiled = {compile(part), {}};
  if (compiled->parameters != conditions.parameters) {
    compiled->parameters = conditions.parameters;
    compiled->evaluator.set_parameters(conditions.parameters);
  }
  const std::size_t size = layout_.size();
  std::copy_n(state.begin(), size, inputs_.begin());
  inputs_[size] = conditions.stimulus;
  inputs_[size + 1] = conditions.time;
  compiled->evaluator.evaluate(inputs_, results);
}

Evaluator MomentEquations::compile(Part part) const {
  std::vector<Expr> inputs = moment_symbols(layout_);
  std::vector<Expr> outputs = part == Part::transverse ? transverse_jacobian(sde_) : moment_rates(sde_, layout_);
  if (part == Part::jacobian) outputs = jacobian_of(outputs, inputs);
  inputs.insert(inputs.end(), {Sde::stimulus(), Sde::time()});
  std::vector<Expr> parameters = Sde::constants(constants_);
  parameters.insert(parameters.end(), {kappa_symbol(), inverse_size_symbol()});
  return {outputs, inputs, parameters};
}

}  // namespace stochres

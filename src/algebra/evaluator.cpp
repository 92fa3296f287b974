#include "algebra/evaluator.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <unordered_map>

#include "algebra/wide.hpp"

namespace stochres {

Evaluator::Evaluator(std::span<const Expr> outputs, std::span<const Expr> inputs, std::span<const Expr> parameters)
    : inputs_(inputs.size()), parameters_(parameters.size()) {
  std::unordered_map<Expr, std::uint32_t> slot_of;
  std::vector<bool> varies;
  const auto add_slot = [&](Expr node, bool is_varying) {
    const auto slot = static_cast<std::uint32_t>(slots_.size());
    slots_.push_back(node.op() == Op::number ? node.number() : 0);
    varies.push_back(is_varying);
    return slot_of[node] = slot;
  };
  for (const Expr input : inputs) add_slot(input, true);
  for (const Expr parameter : parameters) add_slot(parameter, false);
  for (const Expr node : nodes_of(outputs)) {
    if (slot_of.contains(node)) continue;
    if (node.op() == Op::symbol)
      throw std::logic_error("an evaluator met a symbol that is neither an input nor a parameter");
    if (node.op() == Op::number) {
      add_slot(node, false);
      continue;
    }
    const std::uint32_t a = slot_of.at(node.a());
    const std::uint32_t b = operand_count(node.op()) > 1 ? slot_of.at(node.b()) : a;
    const bool is_varying = varies[a] || varies[b];
    (is_varying ? each_time_ : once_).push_back({node.op(), add_slot(node, is_varying), a, b});
  }
  for (const Expr output : outputs) outputs_.push_back(slot_of.at(output));
  run(once_);
}

void Evaluator::set_parameters(std::span<const double> parameters) {
  if (parameters.size() != parameters_) throw std::logic_error("an evaluator got the wrong number of parameters");
  std::ranges::copy(parameters, slots_.data() + inputs_);
  run(once_);
}

void Evaluator::evaluate(std::span<const double> inputs, std::span<double> outputs) {
  if (inputs.size() != inputs_ || outputs.size() != outputs_.size()) {
    throw std::logic_error("an evaluator got the wrong number of inputs or outputs");
  }
  std::ranges::copy(inputs, slots_.begin());
  run(each_time_);
  bool is_finite = true;
  for (std::size_t i = 0; i < outputs.size(); ++i) is_finite &= std::isfinite(outputs[i] = slots_[outputs_[i]]);
  if (!is_finite && may_have_overflowed()) mend_overflow(outputs);
}

bool Evaluator::may_have_overflowed() const {
  const auto is_finite = [&](const Instruction& each) { return std::isfinite(slots_[each.result]); };
  return !std::ranges::all_of(once_, is_finite) || !std::ranges::all_of(each_time_, is_finite);
}

void Evaluator::mend_overflow(std::span<double> outputs) const {
  std::vector<Wide> slots(slots_.begin(), slots_.end());
  for (const auto* instructions : {&once_, &each_time_}) {
    for (const auto& [op, result, a, b] : *instructions) slots[result] = operate(op, slots[a], slots[b]);
  }
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    if (!std::isfinite(outputs[i])) outputs[i] = slots[outputs_[i]].narrow();
  }
}

void Evaluator::run(const std::vector<Instruction>& instructions) {
  double* slots = slots_.data();
  for (const auto& [op, result, a, b] : instructions) {
    // Most operations are these two, and a test for them is cheaper than the jump of a switch.
    if (op == Op::multiply) {
      slots[result] = slots[a] * slots[b];
    } else if (op == Op::add) {
      slots[result] = slots[a] + slots[b];
    } else {
      slots[result] = operate(op, slots[a], slots[b]);
    }
  }
}

}  // namespace stochres

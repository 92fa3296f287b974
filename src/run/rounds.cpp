#include "run/rounds.hpp"

#include <utility>

namespace stochres {

bool Rounds::begin(Remainder& remainder, const StopCheck& stop) {
  outcomes_.resize(portion_->lines().size());
  for (std::size_t index = 0; index < outcomes_.size(); ++index) {
    if (stop()) return false;
    open_.emplace(index, OpenLine{Inquiry(portion_->study(), portion_->lines()[index])});
    advance(index, remainder);
  }
  return true;
}

void Rounds::accept(const Receipt& receipt, Remainder& remainder) {
  const std::size_t index = line_of_key_.at(receipt.key);
  if ((open_.at(index).awaited -= receipt.trials.count) == 0) advance(index, remainder);
}

void Rounds::advance(std::size_t index, Remainder& remainder) {
  OpenLine& line = open_.at(index);
  const std::size_t known = remainder.demands.size();
  for (const Probe& probe : line.inquiry.catch_up(*this)) {
    add_point(portion_->study(), {probe.coordinates, {probe.earlier, probe.trials - probe.earlier}}, *ledger_,
              remainder);
  }
  double cost = 0;
  for (const Demand& demand : std::span(remainder.demands).subspan(known)) {
    line_of_key_[demand.block.key] = index;
    line.awaited += demand.block.trials.count;
    cost += demand.job_cost() * static_cast<double>(demand.block.trials.count);
  }
  // Nobody knows how many rounds will follow. Progress counts on one more like this one.
  const double change = cost - std::exchange(line.reserve, cost);
  remainder.cost += change;
  remainder.cost_left += change;
  if (!line.inquiry.is_finished()) return;
  outcomes_[index] = line.inquiry.outcome();
  open_.erase(index);
}

std::unique_ptr<Experiment> Rounds::experiment(const Coordinates& coordinates) const {
  try {
    return portion_->study().experiment(coordinates);
  } catch (const KeyError&) {
    return nullptr;
  }
}

bool Rounds::holds(const Probe& probe) const {
  return ledger_->missing(portion_->study().key(probe.coordinates), {0, probe.trials}).empty();
}

void Rounds::read(const Coordinates& coordinates, Trials& trials) const {
  ledger_->read(portion_->study().key(coordinates), trials);
}

}  // namespace stochres

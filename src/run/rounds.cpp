#include "run/rounds.hpp"

#include <utility>

#include "parallel/roll_call.hpp"

namespace stochres {

bool Rounds::begin(RemainingWork& remaining, const StopCheck& stop) {
  outcomes_.resize(shard_points_->lines().size());
  for (std::size_t index = 0; index < outcomes_.size(); ++index) {
    if (stop()) return false;
    open_.emplace(index, OpenLine{AdaptiveSampler(shard_points_->study(), shard_points_->lines()[index])});
    advance(index, remaining);
  }
  return true;
}

void Rounds::accept(const Receipt& receipt, RemainingWork& remaining) {
  const std::size_t index = line_of_key_.at(receipt.key);
  if ((open_.at(index).awaited -= receipt.trials.count) > 0) return;
  const SlowCall resampling;
  advance(index, remaining);
}

void Rounds::advance(std::size_t index, RemainingWork& remaining) {
  OpenLine& line = open_.at(index);
  const std::size_t known = remaining.pending_trials.size();
  for (const TrialRequest& request : line.sampler.catch_up(*this)) {
    add_point(shard_points_->study(), {request.coordinates, {request.earlier, request.trials - request.earlier}},
              *checkpoint_index_, remaining);
  }
  double cost = 0;
  for (const PendingTrials& pending : std::span(remaining.pending_trials).subspan(known)) {
    line_of_key_[pending.key] = index;
    line.awaited += pending.trials.count;
    cost += pending.cost();
  }
  // Nobody knows how many rounds will follow. Progress counts on one more like this one.
  const double change = cost - std::exchange(line.reserve, cost);
  remaining.cost += change;
  remaining.cost_left += change;
  if (!line.sampler.is_finished()) return;
  outcomes_[index] = line.sampler.outcome();
  open_.erase(index);
}

std::unique_ptr<Experiment> Rounds::experiment(const Coordinates& coordinates) const {
  try {
    return shard_points_->study().experiment(coordinates);
  } catch (const KeyError&) {
    return nullptr;
  }
}

bool Rounds::holds(const TrialRequest& request) const {
  return checkpoint_index_->missing(shard_points_->study().key(request.coordinates), {0, request.trials}).empty();
}

void Rounds::read(const Coordinates& coordinates, TrialTable& trials) const {
  checkpoint_index_->read(shard_points_->study().key(coordinates), trials);
}

}  // namespace stochres

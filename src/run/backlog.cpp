#include "run/backlog.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace stochres {
namespace {

constexpr double longest_over_shortest = 10;  ///< a longer task saves nothing, and would suffer from a wrong estimate
constexpr std::size_t pass_growth = 4;
constexpr double rounding = 1e-6;  ///< of a sum of costs, relative

/// The trials that keep a core busy; fewer only where other ranks would otherwise have nothing to do.
double least_batch(const PendingTrials& pending, double share) {
  const auto grain = static_cast<double>(pending.workload.grain);
  const double vectors = std::max(1.0, std::ceil(share / pending.trial_cost() / grain * (1 - rounding)));
  return std::min(vectors * grain, static_cast<double>(std::min(pending.workload.least, pending.workload.most)));
}

std::size_t trials_within(const PendingTrials& pending, double seconds, double share) {
  const auto least = static_cast<double>(pending.workload.least);
  const double fitting = std::floor(seconds / pending.trial_cost() / least * (1 + rounding)) * least;
  const auto most = static_cast<double>(pending.workload.most);
  return static_cast<std::size_t>(std::clamp(fitting, least_batch(pending, share), most));
}

}  // namespace

double PendingTrials::trial_cost() const { return std::max(workload.seconds * (1 - progress), 1e-7); }

// At this length all ranks together ask for at most 1,000 tasks a second.
Backlog::Backlog(int ranks, bool spreads_first)
    : ranks_(ranks), spreads_first_(spreads_first), shortest_(0.02 + 1e-3 * ranks) {}

void Backlog::add(PendingTrials pending) {
  if (pending.trials.count == 0) return;
  cost_ += pending.cost();
  enqueue(std::move(pending));
}

std::size_t Backlog::pass_end(const PendingTrials& pending) const {
  if (pending.is_saved) return 0;
  if (!spreads_first_) return std::numeric_limits<std::size_t>::max();
  std::size_t end = pass_growth;
  while (end <= pending.preceding) end *= pass_growth;
  return end;
}

void Backlog::enqueue(PendingTrials pending) {
  const std::uint64_t shape = pending.workload.shape;
  // One estimate for each shape keeps its points in one queue, where they can share a TrialBatch.
  const double seconds = seconds_of_shape_.try_emplace(shape, pending.workload.seconds).first->second;
  queues_[{pass_end(pending), -seconds, shape, pending.progress}].push_back(std::move(pending));
}

std::vector<BatchSpec> Backlog::take(double underway) {
  const double share = (cost_ + underway) / ranks_;
  const double target = std::max(share / 2, std::min(share, shortest_));
  const double enough = std::min(target, longest_over_shortest * shortest_);
  std::vector<BatchSpec> batches;
  for (double cost = 0; !is_empty(); cost += batches.back().cost) {
    if (cost > 0 && cost + least_batch(front(), share) * front().trial_cost() > enough) break;
    batches.push_back(take_batch(trials_within(front(), target - cost, share)));
  }
  return batches;
}

BatchSpec Backlog::take_batch(std::size_t size) {
  const auto first = queues_.begin();
  std::list<PendingTrials>& queue = first->second;
  BatchSpec batch;
  while (size > 0 && !queue.empty()) {
    PendingTrials& pending = queue.front();
    TrialRange& left = pending.trials;
    const std::size_t in_pass =
        pending.is_saved ? left.count : std::min(left.count, pass_end(pending) - pending.preceding);
    const std::size_t count = std::min(size, in_pass);
    batch.points.emplace_back(pending).trials.count = count;
    batch.cost += pending.trial_cost() * static_cast<double>(count);
    batch.unit_steps += pending.workload.unit_steps * (1 - pending.progress) * static_cast<double>(count);
    size -= count;
    left = {left.first + count, left.count - count};
    pending.preceding += count;
    if (count < in_pass) continue;
    if (left.count > 0) enqueue(std::move(pending));
    queue.pop_front();
  }
  if (queue.empty()) queues_.erase(first);
  cost_ = std::max(0.0, cost_ - batch.cost);
  return batch;
}

}  // namespace stochres

#include "run/backlog.hpp"

#include <algorithm>
#include <cmath>

namespace stochres {
namespace {

constexpr double longest_over_shortest = 10;  ///< a longer task saves nothing, and would suffer from a wrong estimate
constexpr double rounding = 1e-6;             ///< of a sum of costs, relative

/// The jobs that keep a core busy; fewer only where other ranks would otherwise have nothing to do.
double fewest_jobs(const Demand& demand, double share) {
  const auto grain = static_cast<double>(demand.workload.grain);
  const double vectors = std::max(1.0, std::ceil(share / demand.job_cost() / grain * (1 - rounding)));
  return std::min(vectors * grain, static_cast<double>(std::min(demand.workload.least, demand.workload.most)));
}

std::size_t jobs_within(const Demand& demand, double seconds, double share) {
  const auto least = static_cast<double>(demand.workload.least);
  const double fitting = std::floor(seconds / demand.job_cost() / least * (1 + rounding)) * least;
  const auto most = static_cast<double>(demand.workload.most);
  return static_cast<std::size_t>(std::clamp(fitting, fewest_jobs(demand, share), most));
}

}  // namespace

double Demand::job_cost() const { return std::max(workload.seconds * (1 - progress), 1e-7); }

// At this length all ranks together ask for at most 1,000 tasks a second.
Backlog::Backlog(int ranks) : ranks_(ranks), shortest_(0.02 + 1e-3 * ranks) {}

void Backlog::add(Demand demand) {
  if (demand.block.trials.count == 0) return;
  const std::uint64_t shape = demand.workload.shape;
  // One estimate for each shape keeps its points in one queue, where they can share a Run.
  const double seconds = seconds_of_shape_.try_emplace(shape, demand.workload.seconds).first->second;
  cost_ += demand.job_cost() * static_cast<double>(demand.block.trials.count);
  queues_[{!demand.is_saved, -seconds, shape, demand.progress}].push_back(std::move(demand));
}

std::vector<Bundle> Backlog::take(double underway) {
  const double share = (cost_ + underway) / ranks_;
  const double target = std::max(share / 2, std::min(share, shortest_));
  const double enough = std::min(target, longest_over_shortest * shortest_);
  std::vector<Bundle> bundles;
  for (double cost = 0; !is_empty(); cost += bundles.back().cost) {
    if (cost > 0 && cost + fewest_jobs(front(), share) * front().job_cost() > enough) break;
    bundles.push_back(take_bundle(jobs_within(front(), target - cost, share)));
  }
  return bundles;
}

Bundle Backlog::take_bundle(std::size_t jobs) {
  std::list<Demand>& queue = queues_.begin()->second;
  Bundle bundle{.is_saved = queue.front().is_saved};
  while (jobs > 0 && !queue.empty()) {
    Demand& demand = queue.front();
    TrialRange& left = demand.block.trials;
    const std::size_t count = std::min(jobs, left.count);
    bundle.blocks.push_back({demand.block.coordinates, demand.block.key, {left.first, count}});
    bundle.cost += demand.job_cost() * static_cast<double>(count);
    bundle.unit_steps += demand.workload.unit_steps * (1 - demand.progress) * static_cast<double>(count);
    jobs -= count;
    left = {left.first + count, left.count - count};
    if (left.count == 0) queue.pop_front();
  }
  if (queue.empty()) queues_.erase(queues_.begin());
  cost_ = std::max(0.0, cost_ - bundle.cost);
  return bundle;
}

}  // namespace stochres

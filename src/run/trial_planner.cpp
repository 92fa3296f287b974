#include "run/trial_planner.hpp"

#include <algorithm>
#include <utility>

namespace stochres {
namespace {

constexpr double least_seconds =
    0.1;  ///< of computing in a launch, so that even the shortest time limit gets to the end
constexpr double longest_note_interval = 10;

}  // namespace

TrialPlanner::TrialPlanner(Remainder remainder, const Setting& setting)
    : remainder_(std::move(remainder)),
      setting_(setting),
      backlog_(setting.ranks),
      progress_(remainder_.fraction(), setting.is_quiet) {
  queue_demands();
  note_progress();
}

void TrialPlanner::queue_demands() {
  for (Demand& demand : std::exchange(remainder_.demands, {})) backlog_.add(std::move(demand));
}

std::optional<Task> TrialPlanner::next(double underway) {
  if (backlog_.is_empty()) return {};
  const std::vector<Bundle> bundles = backlog_.take(underway);
  Task task{to_bytes(bundles)};
  for (const Bundle& bundle : bundles) task.cost += bundle.cost;
  return task;
}

void TrialPlanner::accept(const Bytes& receipt) {
  for (const Receipt& each : from_bytes<std::vector<Receipt>>(receipt)) {
    remainder_.trials_left -= each.trials.count;
    if (setting_.rounds == nullptr) continue;
    setting_.ledger->add(each);
    setting_.rounds->accept(each, remainder_);
  }
  queue_demands();
}

bool TrialPlanner::watch(double done) {
  done_ = done;
  progress_.show(fraction());
  const double seconds = watch_.seconds();
  if (since_note_.seconds() > std::clamp(seconds / 10, 1.0, longest_note_interval)) note_progress();
  return done == 0 || seconds < std::max(setting_.seconds, least_seconds);
}

void TrialPlanner::note_progress() {
  const double cost_left = std::max(0.0, remainder_.cost_left - done_);
  setting_.checkpoint.write_progress({.points = setting_.points,
                                      .trials = remainder_.trials,
                                      .trials_done = remainder_.trials - remainder_.trials_left,
                                      .fraction = std::clamp(fraction(), 0.0, 1.0),
                                      .seconds_left = done_ > 0 ? watch_.seconds() * cost_left / done_ : undefined,
                                      .ranks = static_cast<std::size_t>(setting_.ranks)});
  since_note_.lap();
}

}  // namespace stochres

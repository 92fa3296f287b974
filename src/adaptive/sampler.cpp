#include "adaptive/sampler.hpp"

#include <algorithm>
#include <utility>

#include "adaptive/lines.hpp"

namespace stochres {

AdaptiveSampler::AdaptiveSampler(const Study& study, std::size_t line) : study_(&study) {
  const TargetStatus so_far = study.adaptive.until ? TargetStatus::missed : TargetStatus::reached;
  for (const std::size_t point : points_of_line(study, line)) grid_.push_back({point, study.trials(), so_far});
}

std::vector<TrialRequest> AdaptiveSampler::catch_up(const TrialStore& store) {
  std::vector<TrialRequest> asked;
  while (!is_finished() &&
         std::ranges::all_of(round_, [&](const TrialRequest& request) { return store.holds(request); })) {
    round_ = std::exchange(has_begun_, true) ? next_round(store) : grid_requests();
    asked.insert(asked.end(), round_.begin(), round_.end());
  }
  return asked;
}

std::vector<TrialRequest> AdaptiveSampler::grid_requests() const {
  std::vector<TrialRequest> requests;
  requests.reserve(grid_.size());
  for (const LineOutcome::GridPoint& each : grid_) requests.push_back({study_->coordinates(each.point), each.trials});
  return requests;
}

std::vector<TrialRequest> AdaptiveSampler::next_round(const TrialStore& store) {
  if (search_) return search_->next_round(store);
  std::vector<TrialRequest> round;
  for (auto& [point, trials, status] : grid_) {
    if (status != TargetStatus::missed) continue;
    const Coordinates coordinates = study_->coordinates(point);
    const TargetCheck check = check_targets(*study_->adaptive.until, summarise(store, {coordinates, trials}), trials);
    status = check.status;
    if (check.trials > trials) round.push_back({coordinates, check.trials, std::exchange(trials, check.trials)});
  }
  if (!round.empty() || !study_->adaptive.optimum) return round;
  search_ = std::make_unique<Search>(*study_, grid_requests());
  return search_->next_round(store);
}

LineOutcome AdaptiveSampler::outcome() const {
  if (!search_) return {grid_};
  return {grid_, search_->added(), search_->optimum()};
}

}  // namespace stochres

#include "adaptive/sampler.hpp"

#include <algorithm>
#include <utility>

#include "adaptive/lines.hpp"

namespace stochres {

Inquiry::Inquiry(const Study& study, std::size_t line) : study_(&study) {
  const Attainment so_far = study.aims.until ? Attainment::missed : Attainment::reached;
  for (const std::size_t point : points_of_line(study, line)) grid_.push_back({point, study.trials(), so_far});
}

std::vector<Probe> Inquiry::catch_up(const Evidence& evidence) {
  std::vector<Probe> asked;
  while (!is_finished() && std::ranges::all_of(round_, [&](const Probe& probe) { return evidence.holds(probe); })) {
    round_ = std::exchange(has_begun_, true) ? next_round(evidence) : grid_probes();
    asked.insert(asked.end(), round_.begin(), round_.end());
  }
  return asked;
}

std::vector<Probe> Inquiry::grid_probes() const {
  std::vector<Probe> probes;
  probes.reserve(grid_.size());
  for (const LineOutcome::GridPoint& each : grid_) probes.push_back({study_->coordinates(each.point), each.trials});
  return probes;
}

std::vector<Probe> Inquiry::next_round(const Evidence& evidence) {
  if (search_) return search_->next_round(evidence);
  std::vector<Probe> round;
  for (auto& [point, trials, attainment] : grid_) {
    if (attainment != Attainment::missed) continue;
    const Coordinates coordinates = study_->coordinates(point);
    const Judgement judgement = judge(*study_->aims.until, summarise(evidence, {coordinates, trials}), trials);
    attainment = judgement.attainment;
    if (judgement.trials > trials)
      round.push_back({coordinates, judgement.trials, std::exchange(trials, judgement.trials)});
  }
  if (!round.empty() || !study_->aims.optimum) return round;
  search_ = std::make_unique<Search>(*study_, grid_probes());
  return search_->next_round(evidence);
}

LineOutcome Inquiry::outcome() const {
  if (!search_) return {grid_};
  return {grid_, search_->added(), search_->optimum()};
}

}  // namespace stochres

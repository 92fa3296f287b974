#include "store/survey.hpp"

#include <algorithm>

namespace stochres {

void SheetSurvey::add_point(const Sheet& sheet, std::size_t index, const SheetPoint& point) {
  trials = std::max(trials, point.trials.end());
  if (sheet.schema.dimensions.empty()) return;
  for (const auto& [dimension, grid] : sheet.experiment(index)->extent()) widen({dimension, grid});
}

void SheetSurvey::add_records(const Schema& schema, std::size_t index, const SheetPoint& point, const Ledger& ledger) {
  auto list = segments.begin();
  const auto add_record = [&](const std::string& name) {
    for (const std::size_t trial : schema.recorded) {
      const std::size_t rows = point.trials.contains(trial) ? ledger.rows(point.key, trial, name) : 0;
      if (rows > 0) list->push_back({index, point.key, trial, rows});
    }
    ++list;
  };
  for (const Course& course : schema.courses) add_record(course.quantity.name);
  for (const Listing& listing : schema.listings) add_record(listing.group);
}

void SheetSurvey::add(const SheetSurvey& later) {
  trials = std::max(trials, later.trials);
  for (const Reach& reach : later.reaches) widen(reach);
  for (std::size_t i = 0; i < segments.size(); ++i) {
    segments[i].insert(segments[i].end(), later.segments[i].begin(), later.segments[i].end());
  }
}

void SheetSurvey::widen(const Reach& reach) {
  const auto known = std::ranges::find(reaches, reach.dimension, &Reach::dimension);
  if (known == reaches.end()) {
    reaches.push_back(reach);
    return;
  }
  known->is_uniform = known->is_uniform && reach.is_uniform && known->grid.start == reach.grid.start &&
                      known->grid.step == reach.grid.step;
  known->grid.size = std::max(known->grid.size, reach.grid.size);
}

Reach SheetSurvey::reach(const std::string& dimension) const {
  const auto known = std::ranges::find(reaches, dimension, &Reach::dimension);
  return known == reaches.end() ? Reach{dimension} : *known;
}

}  // namespace stochres

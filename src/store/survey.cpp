#include "store/survey.hpp"

#include <algorithm>

namespace stochres {

void GroupSurvey::add_point(const ResultGroup& result_group, std::size_t index, const GroupPoint& point) {
  trials = std::max(trials, point.trials.end());
  if (result_group.schema.dimensions.empty()) return;
  for (const auto& [dimension, grid] : result_group.experiment(index)->extent()) widen({dimension, grid});
}

void GroupSurvey::add_records(const Schema& schema, std::size_t index, const GroupPoint& point,
                              const CheckpointIndex& checkpoint_index) {
  auto list = segments.begin();
  const auto add_record = [&](const std::string& name) {
    for (const std::size_t trial : schema.recorded) {
      const std::size_t rows = point.trials.contains(trial) ? checkpoint_index.rows(point.key, trial, name) : 0;
      if (rows > 0) list->push_back({index, point.key, trial, rows});
    }
    ++list;
  };
  for (const Course& course : schema.courses) add_record(course.quantity.name);
  for (const Listing& listing : schema.listings) add_record(listing.group);
}

void GroupSurvey::add(const GroupSurvey& later) {
  trials = std::max(trials, later.trials);
  for (const DimensionGrid& grid_of : later.grids) widen(grid_of);
  for (std::size_t i = 0; i < segments.size(); ++i) {
    segments[i].insert(segments[i].end(), later.segments[i].begin(), later.segments[i].end());
  }
}

void GroupSurvey::widen(const DimensionGrid& grid_of) {
  const auto known = std::ranges::find(grids, grid_of.dimension, &DimensionGrid::dimension);
  if (known == grids.end()) {
    grids.push_back(grid_of);
    return;
  }
  known->is_uniform = known->is_uniform && grid_of.is_uniform && known->grid.start == grid_of.grid.start &&
                      known->grid.step == grid_of.grid.step;
  known->grid.size = std::max(known->grid.size, grid_of.grid.size);
}

DimensionGrid GroupSurvey::grid_of(const std::string& dimension) const {
  const auto known = std::ranges::find(grids, dimension, &DimensionGrid::dimension);
  return known == grids.end() ? DimensionGrid{dimension} : *known;
}

}  // namespace stochres

// The sizes that must be known before the datasets of a group can be created.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "checkpoint/checkpoint_index.hpp"
#include "store/result_group.hpp"

namespace stochres {

/// One dimension over many points.
struct DimensionGrid {
  std::string dimension;
  Grid grid;  ///< as long as the longest
  bool is_uniform = true;

  void archive(Archive& io) { io(dimension, grid.start, grid.step, grid.size, is_uniform); }
};

/// The rows of one record of one trial.
struct Segment {
  std::size_t point = 0;
  std::uint64_t key = 0;
  std::size_t trial = 0;
  std::size_t rows = 0;

  void archive(Archive& io) { io(point, key, trial, rows); }
};

struct GroupSurvey {
  std::size_t trials = 0;  ///< one more than the highest
  std::vector<DimensionGrid> grids;
  /// For each course, then for each listing; by point, then by trial. Empty records are left out.
  std::vector<std::vector<Segment>> segments;
  std::vector<GroupPoint> own_points;  ///< this rank's share, kept because keys are slow to make

  explicit GroupSurvey(const Schema& schema = {}) : segments(schema.courses.size() + schema.listings.size()) {}

  void add_point(const ResultGroup& result_group, std::size_t index, const GroupPoint& point);
  void add_records(const Schema& schema, std::size_t index, const GroupPoint& point,
                   const CheckpointIndex& checkpoint_index);
  /// `later` covers the points that follow.
  void add(const GroupSurvey& later);

  [[nodiscard]] DimensionGrid grid_of(const std::string& dimension) const;
  void archive(Archive& io) { io(trials, grids, segments); }

 private:
  void widen(const DimensionGrid& grid_of);
};

}  // namespace stochres

// The sizes that must be known before the datasets of a sheet can be created.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "checkpoint/checkpoint_index.hpp"
#include "store/result_group.hpp"

namespace stochres {

/// One dimension over many points.
struct Reach {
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

struct SheetSurvey {
  std::size_t trials = 0;  ///< one more than the highest
  std::vector<Reach> reaches;
  /// For each course, then for each listing; by point, then by trial. Empty records are left out.
  std::vector<std::vector<Segment>> segments;
  std::vector<SheetPoint> own_points;  ///< this rank's share, kept because keys are slow to make

  explicit SheetSurvey(const Schema& schema = {}) : segments(schema.courses.size() + schema.listings.size()) {}

  void add_point(const Sheet& sheet, std::size_t index, const SheetPoint& point);
  void add_records(const Schema& schema, std::size_t index, const SheetPoint& point, const Ledger& ledger);
  /// `later` covers the points that follow.
  void add(const SheetSurvey& later);

  [[nodiscard]] Reach reach(const std::string& dimension) const;
  void archive(Archive& io) { io(trials, reaches, segments); }

 private:
  void widen(const Reach& reach);
};

}  // namespace stochres

// The datasets of a group, and where their values come from. docs/results.md describes them.
#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "store/survey.hpp"
#include "store/variable.hpp"

namespace stochres {

struct ReducedPoint {
  std::uint64_t key = 0;
  Extent extent;
  std::vector<TrialRange> runs;  ///< the trials that the rows of the table are, one run after the other
  TrialTable trials;
  Summary summary;
  std::size_t kept = 0;  ///< rows, from the first on, whose values are stored
  Warnings told;         ///< as in GroupReport
  Warnings untold;
};

/// A dataset whose first dimensions are the axes.
struct PointVariable {
  /// Sets the defined ones among the values of one point.
  using Fill = std::function<void(const ReducedPoint&, std::span<double>)>;

  Variable variable;
  std::size_t width = 0;  ///< values for each point
  Fill fill;
};

/// A dataset along the axes and the trials.
struct TrialVariable {
  /// Sets the defined ones among the values of one row of the table.
  using Fill = std::function<void(const ReducedPoint&, std::size_t row, std::span<double>)>;

  Variable variable;
  std::size_t width = 0;  ///< values for each trial
  Fill fill;
};

/// The rows of one record, of all points and trials.
struct RecordTable {
  std::string record;
  bool is_listing = false;
  std::vector<Variable> variables;  ///< the course; or `point`, `trial` and the listing's columns
  std::size_t rows = 0;
  std::size_t width = 0;  ///< of a row in the checkpoint
  std::vector<Segment> segments;
  std::vector<std::size_t> starts;  ///< the row at which each segment begins
};

struct GroupLayout {
  std::map<std::string, TextAttributes> groups;
  std::vector<Variable> fixed;  ///< dimensions and coordinates
  std::vector<PointVariable> by_point;
  std::vector<TrialVariable> by_trial;
  std::size_t trials = 0;  ///< the length of their dimension
  std::vector<RecordTable> records;

  /// Dimensions come before what runs along them.
  [[nodiscard]] std::vector<const Variable*> variables() const;
};

/// Throws InputError if two datasets would have the same name.
GroupLayout lay_out(const ResultGroup& result_group, GroupSurvey survey);

}  // namespace stochres

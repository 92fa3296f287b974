// The points that one group of a result holds: all that the writer needs to know of a study.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "checkpoint/entries.hpp"
#include "study/study.hpp"

namespace stochres {

struct GroupPoint {
  std::uint64_t key = 0;
  TrialRange trials;  ///< all of them must be finished, unless the group is partial; the others are stored as absent
};

/// Points are numbered with the last axis fastest. A flat list is a single axis of cases.
struct ResultGroup {
  std::string group;  ///< empty for the root, or such as "optimum/points"
  std::vector<Axis> axes;
  Schema schema;
  std::function<GroupPoint(std::size_t)> point;
  std::function<std::unique_ptr<Experiment>(std::size_t)> experiment;
  std::optional<Until> until;   ///< by which the points are judged
  bool counts_trials = false;   ///< they differ between the points
  std::size_t first_round = 0;  ///< its trials, where work is decided in rounds
  bool is_partial = false;      ///< it takes the trials that happen to be finished
  std::string failure;          ///< as in StudyKind

  [[nodiscard]] std::size_t size() const;
};

/// Every point of a study with all its trials. The study must outlive the group.
ResultGroup grid_group(const Study& study);

struct ListedPoint {
  Coordinates coordinates;
  TrialRange trials;
};

/// An axis along which each swept key is a coordinate.
Axis list_axis(const Study& study, const std::vector<ListedPoint>& points, std::string name);

/// Some points of a study, or points off its grid, along the dimension `point`. The list may be empty, and may name a
/// point more than once, with other trials. The study must outlive the group.
ResultGroup list_group(const Study& study, std::vector<ListedPoint> points, std::string group = "");

/// An estimate of the bytes that a group takes in a result, from a sample of its points. Needs no MPI.
double estimate_result_bytes(const ResultGroup& result_group);

}  // namespace stochres

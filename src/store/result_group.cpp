#include "store/result_group.hpp"

#include <algorithm>

#include "store/layout.hpp"

namespace stochres {
namespace {

Schema schema_of(const Study& study) { return study.experiment(study.coordinates(0))->schema(); }

ResultGroup completed(const Study& study, ResultGroup result_group) {
  result_group.failure = study.kind->failure;
  result_group.until = study.adaptive.until;
  result_group.counts_trials = study.adaptive.until || !result_group.group.empty();
  result_group.first_round = study.adaptive.any() ? study.trials() : 0;
  return result_group;
}

/// The first point and the last, where the longest records tend to lie, and some in between.
std::vector<std::size_t> sample_points(const ResultGroup& result_group) {
  constexpr std::size_t enough = 256;
  const std::size_t size = result_group.size();
  const std::size_t count = std::min(size, enough);
  std::vector<std::size_t> sample(count);
  // The stride is prime, so it does not keep to one value of an axis.
  for (std::size_t i = 0; i < count; ++i) sample[i] = size <= enough ? i : i * 2'147'483'647 % size;
  if (size > enough) sample.back() = size - 1;
  return sample;
}

}  // namespace

std::size_t ResultGroup::size() const {
  std::size_t points = 1;
  for (const Axis& axis : axes) points *= axis.size();
  return points;
}

ResultGroup grid_group(const Study& study) {
  return completed(study, {"", study.axes, schema_of(study),
                           [&study](std::size_t i) {
                             return GroupPoint{study.key(study.coordinates(i)), {0, study.trials()}};
                           },
                           [&study](std::size_t i) { return study.experiment(study.coordinates(i)); }});
}

Axis list_axis(const Study& study, const std::vector<ListedPoint>& points, std::string name) {
  Axis list{.name = std::move(name), .is_cases = true};
  for (const Axis& axis : study.axes) {
    for (const Column& column : axis.columns) list.columns.push_back({column.key, column.quantity});
  }
  for (const ListedPoint& point : points) {
    for (std::size_t i = 0; i < list.columns.size(); ++i) list.columns[i].values.push_back(point.coordinates.at(i));
  }
  // An axis takes its size from a column. One without a key is not stored.
  if (list.columns.empty()) list.columns.push_back({.values = std::vector<double>(points.size())});
  return list;
}

ResultGroup list_group(const Study& study, std::vector<ListedPoint> points, std::string group) {
  const auto list = std::make_shared<const std::vector<ListedPoint>>(std::move(points));
  return completed(study, {std::move(group),
                           {list_axis(study, *list, "point")},
                           schema_of(study),
                           [&study, list](std::size_t i) {
                             return GroupPoint{study.key((*list)[i].coordinates), (*list)[i].trials};
                           },
                           [&study, list](std::size_t i) { return study.experiment((*list)[i].coordinates); }});
}

double estimate_result_bytes(const ResultGroup& result_group) {
  constexpr double header_bytes = 16'000;  // with the deck and /run
  constexpr double dataset_bytes = 600;
  const std::vector<std::size_t> sample = sample_points(result_group);
  GroupSurvey survey(result_group.schema);
  double bytes = header_bytes;
  for (const std::size_t index : sample) {
    const GroupPoint point = result_group.point(index);
    survey.add_point(result_group, index, point);
    if (result_group.schema.listings.empty()) continue;
    const auto recorded = std::ranges::count_if(result_group.schema.recorded,
                                                [&](std::size_t trial) { return point.trials.contains(trial); });
    bytes += result_group.experiment(index)->workload().listed_bytes * static_cast<double>(recorded) *
             static_cast<double>(result_group.size()) / static_cast<double>(sample.size());
  }
  const GroupLayout layout = lay_out(result_group, std::move(survey));
  for (const Variable* variable : layout.variables()) bytes += dataset_bytes + variable->bytes();
  return bytes;
}

}  // namespace stochres

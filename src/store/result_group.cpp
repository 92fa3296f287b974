#include "store/result_group.hpp"

#include <algorithm>

#include "store/layout.hpp"

namespace stochres {
namespace {

Schema schema_of(const Study& study) { return study.experiment(study.coordinates(0))->schema(); }

Sheet with_aims(const Study& study, Sheet sheet) {
  sheet.until = study.aims.until;
  sheet.counts_trials = study.aims.until || !sheet.group.empty();
  sheet.first_round = study.aims.any() ? study.trials() : 0;
  return sheet;
}

/// The first point and the last, where the longest records tend to lie, and some in between.
std::vector<std::size_t> sample_points(const Sheet& sheet) {
  constexpr std::size_t enough = 256;
  const std::size_t size = sheet.size();
  const std::size_t count = std::min(size, enough);
  std::vector<std::size_t> sample(count);
  // The stride is prime, so it does not keep to one value of an axis.
  for (std::size_t i = 0; i < count; ++i) sample[i] = size <= enough ? i : i * 2'147'483'647 % size;
  if (size > enough) sample.back() = size - 1;
  return sample;
}

}  // namespace

std::size_t Sheet::size() const {
  std::size_t points = 1;
  for (const Axis& axis : axes) points *= axis.size();
  return points;
}

Sheet grid_sheet(const Study& study) {
  return with_aims(study, {"", study.axes, schema_of(study),
                           [&study](std::size_t i) {
                             return SheetPoint{study.key(study.coordinates(i)), {0, study.trials()}};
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

Sheet list_sheet(const Study& study, std::vector<ListedPoint> points, std::string group) {
  const auto list = std::make_shared<const std::vector<ListedPoint>>(std::move(points));
  return with_aims(study, {std::move(group),
                           {list_axis(study, *list, "point")},
                           schema_of(study),
                           [&study, list](std::size_t i) {
                             return SheetPoint{study.key((*list)[i].coordinates), (*list)[i].trials};
                           },
                           [&study, list](std::size_t i) { return study.experiment((*list)[i].coordinates); }});
}

double estimate_result_bytes(const Sheet& sheet) {
  constexpr double header_bytes = 16'000;  // with the deck and /run
  constexpr double dataset_bytes = 600;
  const std::vector<std::size_t> sample = sample_points(sheet);
  SheetSurvey survey(sheet.schema);
  double bytes = header_bytes;
  for (const std::size_t index : sample) {
    const SheetPoint point = sheet.point(index);
    survey.add_point(sheet, index, point);
    if (sheet.schema.listings.empty()) continue;
    const auto recorded =
        std::ranges::count_if(sheet.schema.recorded, [&](std::size_t trial) { return point.trials.contains(trial); });
    bytes += sheet.experiment(index)->workload().listed_bytes * static_cast<double>(recorded) *
             static_cast<double>(sheet.size()) / static_cast<double>(sample.size());
  }
  const SheetLayout layout = lay_out(sheet, std::move(survey));
  for (const Variable* variable : layout.variables()) bytes += dataset_bytes + variable->bytes();
  return bytes;
}

}  // namespace stochres

#include "deck/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/limits.hpp"
#include "core/text.hpp"
#include "deck/values.hpp"
#include "study/spacing.hpp"

namespace stochres {
namespace {

const Type& range_type() {
  static const Type type{.options = {Option::number("from", undefined, ""), Option::number("to", undefined, ""),
                                     Option::integer("points", undefined, ""), Option::number("step", undefined, ""),
                                     Option::choice("scale", {"linear", "log"}, "")}};
  return type;
}

Options read_range_keys(DeckNode& node) {
  Options range(range_type(), "");
  for (DeckNode& entry : node.edit()) {
    try {
      const Option* option = range_type().find(entry.key);
      if (option == nullptr) entry.refuse(unknown_key_cause(entry.key, range_type().keys()));
      range.value(entry.key) = read_value(entry, *option);
      entry.assign(value_node(range.value(entry.key), *option, entry.place));
    } catch (const BadValue& error) {
      entry.refuse(excerpt(entry.key) + ": " + error.what());
    }
  }
  if (!range.has("from") || !range.has("to") || range.has("points") == range.has("step")) {
    node.refuse("a range is {from, to, points}, with an optional scale, or {from, to, step}");
  }
  if (range.has("points") && node.find("scale") == nullptr) node.add(DeckNode::scalar("linear", node.place, "scale"));
  return range;
}

double length_by_step(const DeckNode& node, const Options& range, std::size_t points) {
  if (range.word("scale") == "log") node.refuse("a log axis takes points, not a step");
  if (range("step") == 0) node.refuse("the step cannot be zero");
  const double length = stepped_length(range("from"), range("to"), range("step"));
  if (length < 1) node.refuse("the axis is empty: its step leads away from 'to'");
  check_room(node, length, points);
  return length;
}

double length_by_points(const DeckNode& node, const Options& range, std::size_t points) {
  const double from = range("from");
  const double to = range("to");
  const bool is_logarithmic = range.word("scale") == "log";
  if (range("points") < 1) node.refuse("the axis is empty: it needs at least one point");
  if (range("points") == 1 && from != to) node.refuse("one point cannot reach from 'from' to 'to'");
  if (is_logarithmic && !(std::min(from, to) > 0 || std::max(from, to) < 0)) {
    node.refuse("a log axis cannot touch or cross zero");
  }
  check_room(node, range("points"), points);
  return range("points");
}

std::vector<double> rough_values(double from, double to, double length) {
  std::vector<double> values(static_cast<std::size_t>(length));
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = std::lerp(from, to, static_cast<double>(i) / (length - 1));
  return values;
}

void read_range(DeckNode& node, const Option& option, std::size_t points, LongRanges& long_ranges, Axis& axis) {
  constexpr double short_length = 1e5;
  const Options range = read_range_keys(node);
  axis.is_logarithmic = range.word("scale") == "log";
  std::vector<double>& values = axis.columns.front().values;
  const double length = range.has("step") ? length_by_step(node, range, points) : length_by_points(node, range, points);
  const bool drops_repeats = axis.is_logarithmic && option.kind == Option::Kind::integer;
  if (long_ranges != LongRanges::exact && length > short_length && !drops_repeats) {
    long_ranges = LongRanges::were_rough;
    values = rough_values(range("from"), range("to"), length);
    return;
  }
  values = range.has("step") ? stepped_values(range("from"), range("to"), range("step"))
                             : spaced_values(range("from"), range("to"), range.count("points"), axis.is_logarithmic);
  if (drops_repeats) {
    for (const char* end : {"from", "to"}) check_number(range(end), node, option);
    for (double& value : values) value = std::round(value);
    values.erase(std::unique(values.begin(), values.end()), values.end());
  }
  for (const double value : values) check_number(value, node, option);
  if (std::ranges::adjacent_find(values) != values.end()) node.refuse("the points of this range are not distinct");
}

std::vector<double> read_listed_values(DeckNode& node, const Option& option, std::size_t points) {
  if (node.items().empty()) node.refuse("the axis is empty");
  check_room(node, static_cast<double>(node.items().size()), points);
  std::vector<double> values;
  std::set<double> seen;
  for (DeckNode& item : node.edit()) {
    if (std::ranges::count(option.words, lower_case(item.text)) > 0) item.refuse_as_not("only numbers on an axis");
    values.push_back(read_number(item, option));
    item.text = exact_text(values.back());
    if (!seen.insert(values.back()).second) item.refuse("the axis has the value " + item.text + " twice");
  }
  return values;
}

}  // namespace

bool is_sweep(const DeckNode& node, const Option& option) {
  if (!option.is_numeric()) return false;
  if (option.kind != Option::Kind::number_or_uniform)
    return node.is(DeckNode::Kind::list) || node.is(DeckNode::Kind::map);
  return node.is(DeckNode::Kind::list) || node.find("from") != nullptr;
}

Axis read_sweep(DeckNode& node, const Option& option, const std::string& key, std::size_t points,
                LongRanges& long_ranges) {
  Axis axis{.name = option.name, .columns = {blank_column(option, key)}};
  if (node.is(DeckNode::Kind::list)) {
    axis.columns.front().values = read_listed_values(node, option, points);
  } else {
    read_range(node, option, points, long_ranges, axis);
  }
  return axis;
}

Column blank_column(const Option& option, const std::string& key) {
  return {.key = key,
          .quantity = {.name = option.name,
                       .meaning = option.help,
                       .unit = option.unit,
                       .is_integer = option.kind == Option::Kind::integer,
                       .has_error = false}};
}

void check_room(const DeckNode& node, double length, std::size_t points) {
  const double total = length * static_cast<double>(points);
  if (total <= limits::points) return;
  node.refuse(fmt::format("with this axis the study has {} points, above the limit of {}", total, limits::points));
}

}  // namespace stochres

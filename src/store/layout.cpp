#include "store/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <set>

#include "adaptive/until.hpp"
#include "store/layout_builder.hpp"

namespace stochres {
namespace {

/// Undefined values need NaN, so a whole number is stored as a real one.
Quantity as_real(Quantity quantity) {
  quantity.is_integer = false;
  return quantity;
}

template <class Member>
PointVariable::Fill fill_estimates(const std::string& output, Member Estimate::*member) {
  return [output, member](const ReducedPoint& point, std::span<double> values) {
    if constexpr (std::is_integral_v<Member>) std::ranges::fill(values, 0);
    const auto found = point.summary.outputs.find(output);
    if (found == point.summary.outputs.end()) return;
    for (std::size_t i = 0; i < std::min(values.size(), found->second.size()); ++i) {
      values[i] = static_cast<double>(found->second[i].*member);
    }
  };
}

}  // namespace

std::vector<const Variable*> GroupLayout::variables() const {
  std::vector<const Variable*> all;
  all.reserve(fixed.size() + by_point.size());
  for (const Variable& variable : fixed) all.push_back(&variable);
  for (const TrialVariable& each : by_trial) all.push_back(&each.variable);
  for (const PointVariable& each : by_point) all.push_back(&each.variable);
  for (const RecordTable& table : records) {
    for (const Variable& variable : table.variables) all.push_back(&variable);
  }
  return all;
}

GroupLayout lay_out(const ResultGroup& result_group, GroupSurvey survey) {
  return LayoutBuilder(result_group, std::move(survey)).build();
}

GroupLayout LayoutBuilder::build() && {
  const Schema& schema = result_group_->schema;
  layout_.groups[trials_] = {{"fields", ""}};
  layout_.trials = survey_.trials;
  add_axes();
  const Variable trial = add_fixed(Variable::counter(trials_, "trial", "trial", survey_.trials));
  for (const Quantity& field : schema.fields) add_field(field, trial);
  for (const Quantity& output : schema.outputs) add_output(output);
  add_tallies();
  add_statuses(trial);
  auto segments = survey_.segments.begin();
  for (const Course& course : schema.courses) add_course(course, std::move(*segments++));
  for (const Listing& listing : schema.listings) add_listing(listing, std::move(*segments++));
  require_distinct_names();
  return std::move(layout_);
}

GroupLayout LayoutBuilder::build_table(const std::vector<Variable>& columns) && {
  add_axes();
  for (const Variable& column : columns) {
    Variable& variable = layout_.fixed.emplace_back(on_axes(result_group_->group, column.quantity));
    variable.attributes = column.attributes;
    variable.values = column.values;
    note(result_group_->group, "columns", column.quantity.name);
  }
  require_distinct_names();
  return std::move(layout_);
}

void LayoutBuilder::add_axes() {
  layout_.groups[result_group_->group] = {{"axes", ""}, {"columns", ""}};
  for (const Axis& axis : result_group_->axes) add_axis(axis);
  for (const std::string& name : axis_columns_) note(result_group_->group, "columns", name);
}

void LayoutBuilder::add_axis(const Axis& axis) {
  const std::string& group = result_group_->group;
  note(group, "axes", axis.name);
  axis_columns_.push_back(axis.name);
  if (!axis.is_cases) {
    const Column& column = axis.columns.front();
    Variable scale = Variable::scale(group, column.quantity, column.values);
    scale.attributes = {{"key", column.key}, {"scale", axis.is_logarithmic ? "log" : "linear"}};
    axes_.push_back(add_fixed(std::move(scale)));
    return;
  }
  axes_.push_back(add_fixed(Variable::counter(group, axis.name, axis.name, axis.size())));
  for (const Column& column : axis.columns) {
    if (column.key.empty()) continue;
    Variable coordinate = Variable::of(group, column.quantity).along(axes_.back());
    coordinate.attributes = {{"key", column.key}};
    coordinate.values = column.values;
    layout_.fixed.push_back(std::move(coordinate));
    note(group, "coordinates", column.quantity.name);
    axis_columns_.push_back(column.quantity.name);
  }
}

void LayoutBuilder::add_output(const Quantity& output) {
  const std::string& group = output.dimension.empty() ? result_group_->group : records_;
  const auto add_part = [&](const Quantity& quantity, double Estimate::*member) {
    add(along(on_axes(group, quantity), group, output.dimension), fill_estimates(output.name, member));
    if (output.dimension.empty()) note(group, "columns", quantity.name);
  };
  add_part(as_real(output), &Estimate::value);
  if (output.has_error) {
    add_part({output.name + "_se", "standard error of " + output.name, output.unit}, &Estimate::error);
  }
  const auto count = Quantity::integer(output.name + "_count", "trials in which " + output.name + " is defined");
  add(along(on_axes(trials_, count), trials_, output.dimension), fill_estimates(output.name, &Estimate::count));
}

void LayoutBuilder::add_field(const Quantity& field, const Variable& trial) {
  note(trials_, "fields", field.name);
  Variable variable = along(on_axes(trials_, field).along(trial), trials_, field.dimension);
  variable.storage = Storage::real;
  const std::size_t width = size_of(variable.shape, axes_.size() + 1);
  const auto fill = [name = field.name](const ReducedPoint& point, std::size_t row, std::span<double> values) {
    if (row < point.kept) std::ranges::copy(point.trials.find(name)->row(row), values.begin());
  };
  layout_.by_trial.push_back({std::move(variable), width, fill});
}

void LayoutBuilder::add_tallies() {
  if (!result_group_->counts_trials) return;
  note(result_group_->group, "columns", "trial_count");
  add(on_axes(result_group_->group, Quantity::integer("trial_count", "trials that the point got")),
      [](const ReducedPoint& point, std::span<double> value) { value[0] = static_cast<double>(point.trials.size()); });
  if (!result_group_->until) return;
  note(result_group_->group, "columns", "target");
  add(on_axes(result_group_->group,
              Quantity::integer("target", "whether trials.until was reached", target_status_words())),
      [until = *result_group_->until](const ReducedPoint& point, std::span<double> value) {
        value[0] = static_cast<int>(check_targets(until, point.summary, point.trials.size()).status);
      });
}

void LayoutBuilder::add_statuses(const Variable& trial) {
  note(result_group_->group, "columns", "status");
  const auto or_absent = [](Variable variable) {
    variable.quantity.flags.insert(variable.quantity.flags.begin(), "absent");
    variable.first_flag = static_cast<int>(Status::absent);
    return variable;
  };
  const Quantity status = Quantity::integer("status", "status", status_words());
  const Variable of_points = on_axes(result_group_->group, status);
  add(result_group_->is_partial ? or_absent(of_points) : of_points,
      [](const ReducedPoint& point, std::span<double> value) { value[0] = static_cast<int>(point.summary.status); });
  const auto fill = [](const ReducedPoint& point, std::size_t row, std::span<double> value) {
    value[0] = static_cast<int>(point.trials.status[row]);
  };
  layout_.by_trial.push_back({or_absent(on_axes(trials_, status).along(trial)), 1, fill});

  Variable key = on_axes(trials_, {"key", "hash of all that decides the point's numbers"});
  key.storage = Storage::key;
  add(std::move(key),
      [](const ReducedPoint& point, std::span<double> value) { value[0] = std::bit_cast<double>(point.key); });
}

void LayoutBuilder::add(Variable variable, PointVariable::Fill fill) {
  const std::size_t width = size_of(variable.shape, axes_.size());
  layout_.by_point.push_back({std::move(variable), width, std::move(fill)});
}

Variable LayoutBuilder::add_fixed(Variable variable) {
  std::vector<double> values = std::exchange(variable.values, {});
  if (std::ranges::count(layout_.fixed, variable.path, &Variable::path) == 0) {
    layout_.fixed.emplace_back(variable).values = std::move(values);
  }
  return variable;
}

Variable LayoutBuilder::on_axes(const std::string& group, const Quantity& quantity) const {
  Variable variable = Variable::of(group, quantity);
  for (const Variable& axis : axes_) variable = variable.along(axis);
  return variable;
}

void LayoutBuilder::note(const std::string& group, const char* attribute, const std::string& word) {
  std::string& words = layout_.groups[group][attribute];
  if (!words.empty()) words += ' ';
  words += word;
}

void LayoutBuilder::require_distinct_names() const {
  std::set<std::string> paths;
  for (const auto& [group, attributes] : layout_.groups) paths.insert(group);
  for (const Variable* variable : layout_.variables()) {
    if (paths.insert(variable->path).second) continue;
    throw InputError(fmt::format("two parts of the result would be named /{}; rename one of them", variable->path));
  }
}

}  // namespace stochres

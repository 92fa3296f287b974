#include <algorithm>
#include <stdexcept>

#include "store/layout_builder.hpp"

namespace stochres {

Variable LayoutBuilder::along(const Variable& variable, const std::string& group, const std::string& name) {
  return name.empty() ? variable : variable.along(add_dimension(group, name));
}

Variable LayoutBuilder::add_dimension(const std::string& group, const std::string& name) {
  const auto quantity = std::ranges::find(result_group_->schema.dimensions, name, &Quantity::name);
  if (quantity == result_group_->schema.dimensions.end()) throw std::logic_error("no dimension is named " + name);
  const DimensionGrid grid_of = survey_.grid_of(name);
  const auto listed = result_group_->schema.scales.find(name);
  Variable scale = listed == result_group_->schema.scales.end() ? Variable::even_scale(group, *quantity, grid_of.grid)
                                                                : Variable::scale(group, *quantity, listed->second);
  if (grid_of.is_uniform) return add_fixed(std::move(scale));
  if (std::ranges::count(layout_.fixed, scale.path, &Variable::path) > 0) return scale;
  const auto add_part = [&](const std::string& part, double Grid::*member) {
    add(on_axes(group, {name + "_" + part, part + " of " + name, quantity->unit}),
        [name, member](const ReducedPoint& point, std::span<double> value) {
          value[0] = point.extent.at(name).*member;
        });
  };
  add_part("start", &Grid::start);
  add_part("step", &Grid::step);
  return add_fixed(Variable::counter(group, name, "index of " + name, grid_of.grid.size));
}

void LayoutBuilder::add_course(const Course& course, std::vector<Segment> segments) {
  const Quantity& quantity = course.quantity;
  note(trials_, "courses", quantity.name);
  const std::vector<std::size_t>& wanted = result_group_->schema.recorded;
  const std::vector<double> recorded(wanted.begin(), std::ranges::lower_bound(wanted, survey_.trials));
  const Variable trial = add_fixed(Variable::scale(records_, Quantity::integer("recorded", "trial"), recorded));
  Variable variable = along(on_axes(records_, quantity).along(trial), records_, quantity.dimension);
  variable.storage = Storage::real;
  const std::size_t length = variable.shape.back();
  RecordTable table{.record = quantity.name, .rows = size_of(variable.shape), .segments = std::move(segments)};
  table.variables = {along(variable, records_, course.across)};
  table.width = size_of(table.variables.front().shape, variable.shape.size());
  for (Segment& segment : table.segments) {
    const auto slot = static_cast<std::size_t>(std::ranges::lower_bound(wanted, segment.trial) - wanted.begin());
    table.starts.push_back((segment.point * recorded.size() + slot) * length);
    segment.rows = std::min(segment.rows, length);
  }
  layout_.records.push_back(std::move(table));
}

void LayoutBuilder::add_listing(const Listing& listing, std::vector<Segment> segments) {
  note(trials_, "listings", listing.group);
  RecordTable table{listing.group, true};
  table.width = listing.columns.size();
  table.segments = std::move(segments);
  for (const Segment& segment : table.segments) {
    table.starts.push_back(table.rows);
    table.rows += segment.rows;
  }
  const std::string group = inside(result_group_->group, listing.group);
  const Variable row = add_fixed(Variable::dimension(group, "row", "row", table.rows));
  const auto add_column = [&](const Quantity& column) {
    table.variables.push_back(Variable::of(group, column).along(row));
  };
  add_column(Quantity::integer("point", "index of the point, last axis fastest"));
  add_column(Quantity::integer("trial", "trial"));
  for (const std::string& name : axis_columns_) note(group, "columns", name);
  if (listing.names_trial) note(group, "columns", "trial");
  for (const Quantity& column : listing.columns) {
    add_column(column);
    note(group, "columns", column.name);
    note(group, "fields", column.name);
  }
  layout_.records.push_back(std::move(table));
}

}  // namespace stochres

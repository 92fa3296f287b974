#pragma once

#include <string>
#include <vector>

#include "store/layout.hpp"

namespace stochres {

/// The steps of lay_out(). Those for records are in layout_records.cpp.
class LayoutBuilder {
 public:
  LayoutBuilder(const Sheet& sheet, SheetSurvey survey) : sheet_(&sheet), survey_(std::move(survey)) {}

  SheetLayout build() &&;
  /// The axes with columns whose quantities, attributes and values are known, in place of any trials.
  SheetLayout build_table(const std::vector<Variable>& columns) &&;

 private:
  void add_axes();
  void add_axis(const Axis& axis);
  void add_output(const Quantity& output);
  void add_field(const Quantity& field, const Variable& trial);
  void add_tallies();
  void add_statuses(const Variable& trial);
  void add_course(const Course& course, std::vector<Segment> segments);
  void add_listing(const Listing& listing, std::vector<Segment> segments);

  void add(Variable variable, PointVariable::Fill fill);
  /// Adds a dimension or a coordinate unless it is there, and returns it without its values.
  Variable add_fixed(Variable variable);
  Variable add_dimension(const std::string& group, const std::string& name);
  /// A variable along the axes.
  [[nodiscard]] Variable on_axes(const std::string& group, const Quantity& quantity) const;
  /// With the dimension `name` of the schema added, if there is a name.
  Variable along(const Variable& variable, const std::string& group, const std::string& name);
  void note(const std::string& group, const char* attribute, const std::string& word);
  void require_distinct_names() const;

  const Sheet* sheet_;
  SheetSurvey survey_;
  std::string trials_ = inside(sheet_->group, "trials");
  std::string records_ = inside(sheet_->group, "records");
  std::vector<Variable> axes_;
  std::vector<std::string> axis_columns_;
  SheetLayout layout_;
};

}  // namespace stochres

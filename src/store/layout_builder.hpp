#pragma once

#include <string>
#include <vector>

#include "store/layout.hpp"

namespace stochres {

/// The steps of lay_out(). Those for records are in layout_records.cpp.
class LayoutBuilder {
 public:
  LayoutBuilder(const ResultGroup& result_group, GroupSurvey survey)
      : result_group_(&result_group), survey_(std::move(survey)) {}

  GroupLayout build() &&;
  /// The axes with columns whose quantities, attributes and values are known, in place of any trials.
  GroupLayout build_table(const std::vector<Variable>& columns) &&;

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

  const ResultGroup* result_group_;
  GroupSurvey survey_;
  std::string trials_ = inside(result_group_->group, "trials");
  std::string records_ = inside(result_group_->group, "records");
  std::vector<Variable> axes_;
  std::vector<std::string> axis_columns_;
  GroupLayout layout_;
};

}  // namespace stochres

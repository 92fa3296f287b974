// The list /warnings of a result. Rank 0 writes it alone, since MPI-IO cannot write texts of variable length.
#include <algorithm>

#include "core/text.hpp"
#include "store/result_file.hpp"
#include "store/variable.hpp"

namespace stochres {

void write_warning_list(hid_t file, const std::string& group, const std::vector<PointWarning>& warnings) {
  const std::string list = inside(group, "warnings");
  const Variable row = Variable::dimension(list, "row", "row", warnings.size());
  create_variable(file, row);
  Variable point =
      Variable::of(list, Quantity::integer("point", "index of the point, or -1 for the whole study")).along(row);
  for (const PointWarning& each : warnings) point.values.push_back(static_cast<double>(each.point));
  create_variable(file, point);

  const auto add_texts = [&](const Quantity& quantity, std::string Warning::*member) {
    Variable column = Variable::of(list, quantity).along(row);
    column.storage = Storage::string;
    create_variable(file, column);
    std::vector<const char*> texts;
    texts.reserve(warnings.size());
    for (const PointWarning& each : warnings) texts.push_back((each.warning.*member).c_str());
    if (!texts.empty()) Dataset(file, column.path).write(0, texts.size(), text_type(), texts.data());
  };
  add_texts({"key", "key of the deck"}, &Warning::key);
  add_texts({"message", "message"}, &Warning::message);

  // Like every list, it is printed behind the values of its point. A list of points has `point` among them already.
  const Handle parent = open_object(file, group);
  std::vector<std::string> columns = words_of(parent, "columns");
  const std::vector<std::string> axes = words_of(parent, "axes");
  columns.resize(axes.size() + words_of(parent, "coordinates").size());
  if (std::ranges::count(axes, "point") == 0) columns.emplace_back("point");
  set_text(open_object(file, list), "columns", join(columns, " ") + " key message");
}

std::vector<PointWarning> read_warning_list(hid_t file, const std::string& group) {
  const std::string list = inside(group, "warnings");
  if (!has_attribute(file, "revision") || !has_object(file, list)) return {};
  const std::vector<double> points = Dataset(file, inside(list, "point")).numbers();
  const std::vector<std::string> keys = Dataset(file, inside(list, "key")).strings(0, points.size());
  const std::vector<std::string> messages = Dataset(file, inside(list, "message")).strings(0, points.size());
  std::vector<PointWarning> warnings;
  warnings.reserve(points.size());
  for (std::size_t i = 0; i < points.size(); ++i)
    warnings.push_back({static_cast<std::int64_t>(points[i]), {keys[i], messages[i]}});
  return warnings;
}

}  // namespace stochres

// The groups of a result as CSV.
#include <fmt/format.h>
#include <hdf5_hl.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <ostream>

#include "core/text.hpp"
#include "store/dataset.hpp"
#include "store/result_file.hpp"
#include "store/result_reader.hpp"

namespace stochres {
namespace {

class TableColumn {
 public:
  TableColumn(hid_t group, const std::string& name) : dataset_(group, name) {
    const std::vector<std::string> words = words_of(dataset_.id(), "flag_meanings");
    if (words.empty()) return;
    const std::vector<std::int64_t> codes = integers_of(dataset_.id(), "flag_values");
    for (std::size_t i = 0; i < std::min(words.size(), codes.size()); ++i)
      words_[static_cast<double>(codes[i])] = words[i];
  }

  [[nodiscard]] const Dataset& dataset() const { return dataset_; }
  [[nodiscard]] std::vector<std::string> cells(std::size_t first, std::size_t count) const {
    std::vector<std::string> texts;
    if (dataset_.holds_strings()) {
      for (const std::string& text : dataset_.strings(first, count)) texts.push_back(quoted(text));
    } else {
      for (const double value : dataset_.numbers(first, count)) texts.push_back(text(value));
    }
    return texts;
  }

 private:
  [[nodiscard]] std::string text(double value) const {
    if (words_.empty()) return exact_text(value);
    const auto word = words_.find(value);
    return std::isnan(value) || word == words_.end() ? "nan" : word->second;
  }

  static std::string quoted(const std::string& text) {
    return text.find_first_of(",\"\n") == std::string::npos ? text : '"' + join(split(text, '"'), "\"\"") + '"';
  }

  Dataset dataset_;
  std::map<double, std::string> words_;
};

/// An axis, or a coordinate along one.
struct AxisColumn {
  std::vector<std::string> texts;
  std::size_t stride = 1;  ///< points from one value to the next

  [[nodiscard]] const std::string& at(std::size_t point) const { return texts[point / stride % texts.size()]; }
};

/// The columns that every table of a group begins with, and the number of its points.
std::pair<std::vector<AxisColumn>, std::size_t> read_axes(hid_t result_group) {
  const std::vector<std::string> axes = words_of(result_group, "axes");
  Shape shape;
  for (const std::string& axis : axes) shape.push_back(Dataset(result_group, axis).size());
  std::vector<AxisColumn> columns;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    const TableColumn axis(result_group, axes[i]);
    columns.push_back({axis.cells(0, shape[i]), size_of(shape, i + 1)});
    for (const std::string& name : words_of(result_group, "coordinates")) {
      const TableColumn coordinate(result_group, name);
      if (checked(H5DSis_attached(coordinate.dataset().id(), axis.dataset().id(), 0)) == 0) continue;
      columns.push_back({coordinate.cells(0, shape[i]), size_of(shape, i + 1)});
    }
  }
  return {std::move(columns), size_of(shape)};
}

/// The group itself if it has axes, or the nearest above it that does.
std::string group_with_axes(hid_t file, std::string group) {
  while (!group.empty() && !has_attribute(open_object(file, group), "axes")) {
    const std::size_t slash = group.rfind('/');
    group.resize(slash == std::string::npos ? 0 : slash);
  }
  return group;
}

class Table {
 public:
  Table(hid_t file, const std::string& name) {
    const Handle group = open_object(file, name);
    const std::string result_group = group_with_axes(file, name);
    names_ = words_of(group, "columns");
    std::tie(axes_, points_) = read_axes(open_object(file, result_group));
    for (std::size_t i = axes_.size(); i < names_.size(); ++i) columns_.emplace_back(group, names_[i]);
    if (result_group != name) point_of_row_.emplace(group, "point");
  }

  void print(std::ostream& out) const {
    constexpr std::size_t block = 16384;
    const std::size_t rows = point_of_row_ ? point_of_row_->size() : points_;
    out << join(names_, ",") << '\n';
    for (std::size_t first = 0; first < rows && out; first += block) out << lines(first, std::min(block, rows - first));
  }

 private:
  [[nodiscard]] std::string lines(std::size_t first, std::size_t count) const {
    std::vector<std::vector<std::string>> values;
    values.reserve(columns_.size());
    for (const TableColumn& column : columns_) values.push_back(column.cells(first, count));
    const auto points = point_of_row_ ? point_of_row_->numbers(first, count) : std::vector<double>();
    std::string text;
    for (std::size_t row = 0; row < count; ++row) {
      const double point = point_of_row_ ? points[row] : static_cast<double>(first + row);
      if (!(point < static_cast<double>(points_))) throw HdfError("a row names a point that does not exist");
      std::vector<std::string> cells;
      cells.reserve(names_.size());
      for (const AxisColumn& axis : axes_)
        cells.push_back(point < 0 ? "nan" : axis.at(static_cast<std::size_t>(point)));
      for (const std::vector<std::string>& column : values) cells.push_back(column[row]);
      text += join(cells, ",") + '\n';
    }
    return text;
  }

  std::vector<std::string> names_;
  std::vector<AxisColumn> axes_;
  std::size_t points_ = 0;
  std::vector<TableColumn> columns_;
  std::optional<Dataset> point_of_row_;  ///< of a listing
};

std::string find_table(hid_t file, const std::string& path, const std::string& wanted) {
  std::vector<std::string> parts = split(wanted, '/');
  std::erase(parts, "");
  std::string name = join(parts, "/");
  std::vector<std::string> tables = groups_with(file, "columns");
  if (std::ranges::count(tables, name) > 0) return name;
  if (tables.empty()) throw HdfError("it has no table");
  for (std::string& table : tables) table = fmt::format("/{}", table);
  throw InputError(fmt::format("{} has no table '{}'; it has {}", path, wanted, join(tables)));
}

}  // namespace

std::vector<std::string> read_warning_lines(const std::string& path) {
  std::vector<std::string> lines;
  with_result(path, [&](hid_t file) {
    for (const std::string group : {"", "optimum/points"}) {
      PointMessages messages;
      for (const auto& [point, warning] : read_warning_list(file, group)) messages.add(warning, point);
      if (messages.entries().empty()) continue;
      const Handle parent = open_object(file, group);
      const std::vector<std::string> names = words_of(parent, "columns");
      const auto axes = read_axes(parent);
      const auto describe = [&](std::size_t point) {
        std::vector<std::string> parts;
        for (std::size_t i = 0; i < axes.first.size(); ++i) {
          if (names.at(i) != "point") parts.push_back(names[i] + " = " + axes.first[i].at(point));
        }
        return join(parts);
      };
      for (const PointMessages::Entry& entry : messages.entries()) {
        lines.push_back(fmt::format("{}{}: {}", group.empty() ? "" : "near the optima, ", entry.first.key,
                                    PointMessages::text(entry, axes.second, describe)));
      }
    }
  });
  return lines;
}

void print_table(const std::string& path, const std::string& group, std::ostream& out) {
  with_result(path, [&](hid_t file) { Table(file, find_table(file, path, group)).print(out); });
  if (!out.flush()) throw IoError("cannot write the table");
}

}  // namespace stochres

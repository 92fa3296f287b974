#include "study/study.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/text.hpp"

namespace stochres {

const std::string& Study::title() const { return settings[""].word("title"); }
std::size_t Study::trials() const { return kind->has_trials ? settings[""].count("trials") : 1; }

std::size_t Study::size() const {
  std::size_t points = 1;
  for (const Axis& axis : axes) points *= axis.size();
  return points;
}

std::vector<std::size_t> Study::indices(std::size_t point) const {
  std::vector<std::size_t> along(axes.size());
  for (std::size_t i = axes.size(); i-- > 0; point /= axes[i].size()) along[i] = point % axes[i].size();
  return along;
}

std::vector<const Column*> Study::columns() const {
  std::vector<const Column*> all;
  for (const Axis& axis : axes) {
    for (const Column& column : axis.columns) all.push_back(&column);
  }
  return all;
}

const Axis* Study::axis_of(std::string_view key) const {
  const auto found = std::ranges::find_if(
      axes, [&](const Axis& axis) { return std::ranges::count(axis.columns, key, &Column::key) > 0; });
  return found == axes.end() ? nullptr : &*found;
}

Coordinates Study::coordinates(std::size_t point) const {
  const std::vector<std::size_t> along = indices(point);
  Coordinates values;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    for (const Column& column : axes[i].columns) values.push_back(column.values[along[i]]);
  }
  return values;
}

Settings Study::settings_at(const Coordinates& coordinates) const {
  Settings moved = settings;
  std::size_t i = 0;
  for (const Column* column : columns()) moved.value(column->key) = {.number = coordinates.at(i++)};
  return moved;
}

std::string Study::describe(const Coordinates& coordinates) const {
  std::vector<std::string> parts;
  for (const Column* column : columns()) {
    parts.push_back(fmt::format("{} = {}", column->quantity.name, coordinates.at(parts.size())));
  }
  return parts.empty() ? "the only point" : join(parts);
}

std::uint64_t Study::key(const Coordinates& coordinates) const {
  const Settings point = settings_at(coordinates);
  Identity identity = point.identity(Effect::outputs);
  for (const Correction& correction : point.corrections()) {
    if (correction.is_recomputed) identity["corrected " + correction.key] = "2";
  }
  return digest(identity);
}

std::unique_ptr<Experiment> Study::experiment(const Coordinates& coordinates) const {
  return kind->make(settings_at(coordinates));
}

}  // namespace stochres

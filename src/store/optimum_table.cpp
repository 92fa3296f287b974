#include "store/optimum_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "adaptive/trial_store.hpp"
#include "core/text.hpp"
#include "store/layout_builder.hpp"
#include "store/result_file.hpp"
#include "store/result_reader.hpp"

namespace stochres {
namespace {

class OptimumColumns {
 public:
  explicit OptimumColumns(const std::vector<Optimum>& optima) : optima_(&optima) {}

  template <class Pick>
  void add(const Quantity& quantity, Pick pick, TextAttributes attributes = {}) {
    Variable& variable = variables_.emplace_back(Variable{.quantity = quantity, .attributes = std::move(attributes)});
    for (const Optimum& optimum : *optima_) variable.values.push_back(static_cast<double>(pick(optimum)));
  }

  void add_with_error(const Quantity& quantity, std::vector<Optimum::Number> Optimum::*numbers, std::size_t index,
                      TextAttributes attributes = {}) {
    add(
        quantity, [&](const Optimum& optimum) { return (optimum.*numbers)[index].value; }, std::move(attributes));
    add({quantity.name + "_se", "standard error of " + quantity.name, quantity.unit},
        [&](const Optimum& optimum) { return (optimum.*numbers)[index].error; });
  }

  [[nodiscard]] const std::vector<Variable>& variables() const { return variables_; }

 private:
  const std::vector<Optimum>* optima_;
  std::vector<Variable> variables_;
};

/// An axis or a coordinate is repeated, so that it has a value in each row.
Column read_optimum_column(hid_t group, const std::string& name, const Shape& shape) {
  const Dataset dataset(group, name);
  Column column{has_attribute(dataset.id(), "key") ? text_of(dataset.id(), "key") : "", {name}, dataset.numbers()};
  const std::vector<std::string> axes = words_of(group, "axes");
  const bool is_of_cases = std::ranges::count(words_of(group, "coordinates"), name) > 0;
  const auto axis = static_cast<std::size_t>(std::ranges::find(axes, is_of_cases ? "case" : name) - axes.begin());
  if (axis == axes.size()) return column;
  const std::vector<double> along = std::exchange(column.values, {});
  for (std::size_t row = 0; row < size_of(shape); ++row) {
    column.values.push_back(along.at(row / size_of(shape, axis + 1) % along.size()));
  }
  return column;
}

}  // namespace

GroupLayout lay_out_optima(const Study& study, std::vector<Axis> axes, const std::vector<Optimum>& optima) {
  const OptimumSpec& goal = *study.adaptive.optimum;
  const std::string word = goal.is_minimum ? "minimum" : "maximum";
  OptimumColumns columns(optima);
  std::vector<std::string> over;
  for (const std::string& key : goal.over) {
    const Axis& axis = *study.axis_of(key);
    const Quantity& along = axis.columns.front().quantity;
    columns.add_with_error(
        {axis.name + "_opt", fmt::format("{} at the {} of {}", along.meaning, word, goal.of), along.unit},
        &Optimum::location, over.size(), {{"key", key}, {"scale", axis.is_logarithmic ? "log" : "linear"}});
    over.push_back(axis.name);
  }
  const std::vector<Quantity> outputs = scalar_outputs(study.experiment(study.coordinates(0))->schema());
  for (const bool is_searched : {true, false}) {
    for (std::size_t i = 0; i < outputs.size(); ++i) {
      const Quantity& output = outputs[i];
      if ((output.name == goal.of) != is_searched) continue;
      columns.add_with_error({output.name + (is_searched ? "_peak" : ""), output.meaning, output.unit},
                             &Optimum::outputs, i);
    }
  }
  columns.add(Quantity::integer("flag", "what the search found", peak_flag_words()),
              [](const Optimum& optimum) { return static_cast<int>(optimum.flag); });
  columns.add(Quantity::integer("trial_count", "trials at each point of the last fit"), std::mem_fn(&Optimum::trials));
  columns.add(Quantity::integer("rounds", "rounds after the grid"), std::mem_fn(&Optimum::rounds));

  const ResultGroup result_group{"optimum", std::move(axes)};
  GroupLayout layout = LayoutBuilder(result_group, GroupSurvey()).build_table(columns.variables());
  layout.groups[result_group.group].insert({{"of", goal.of}, {"over", join(over, " ")}, {"goal", word}});
  return layout;
}

StoredOptima read_optima(const std::string& path) {
  StoredOptima optima;
  with_result(path, [&](hid_t file) {
    if (!has_object(file, "optimum")) throw InputError(path + " has no optima: its deck lacks `optimum`");
    const Manifest manifest = read_manifest(file);
    if (manifest.shard.count > 1) throw InputError(path + " is a shard; merge the shards first");
    optima.source = manifest.source;
    const Handle group = open_object(file, "optimum");
    const Dataset flags(group, "flag");
    for (const double code : flags.numbers()) optima.flags.push_back(static_cast<PeakFlag>(static_cast<int>(code)));
    for (const std::string& name : words_of(group, "columns")) {
      optima.columns.push_back(read_optimum_column(group, name, flags.shape()));
    }
  });
  return optima;
}

}  // namespace stochres

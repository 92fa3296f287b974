#include "deck/sections/sections.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/text.hpp"
#include "deck/deck.hpp"
#include "deck/values.hpp"
#include "study/axis_names.hpp"

namespace stochres {
namespace {

/// The table of optima, with a further column for each number that the earlier deck holds fixed.
class EarlierOptima {
 public:
  EarlierOptima(const Reading& reading, const DeckNode& file) {
    if (file.text.empty()) file.refuse_as_not("the name of a result");
    try {
      table_ = reading.load_optima(file.text);
      own_ = table_.columns.size();
      add_fixed(restore_study(table_.source));
    } catch (const InputError& error) {
      file.refuse(error.what());
    }
  }

  [[nodiscard]] std::span<const Column> own_columns() const { return std::span(table_.columns).first(own_); }
  [[nodiscard]] const std::vector<PeakFlag>& flags() const { return table_.flags; }

  /// By its name in the table, or else by its key, or else by the end of its key if that is unique.
  [[nodiscard]] const Column* find(const std::string& name) const {
    std::vector<const Column*> alike;
    for (const Column& column : table_.columns) {
      if (column.quantity.name == name || column.key == name) return &column;
      if (column.key.ends_with("." + name)) alike.push_back(&column);
    }
    return alike.size() == 1 ? alike.front() : nullptr;
  }

  [[nodiscard]] const Column& named(const std::string& name, const DeckNode& where) const {
    if (const Column* column = find(name)) return *column;
    std::vector<std::string> names;
    for (const Column& column : own_columns()) names.push_back(column.quantity.name);
    where.refuse(fmt::format("the optima have no column '{}'; {}", excerpt(name), suggestion(name, names)));
  }

  [[nodiscard]] std::string describe(std::size_t row) const {
    std::vector<std::string> parts;
    for (const Column& column : own_columns()) {
      if (!column.key.empty()) parts.push_back(fmt::format("{} = {:g}", column.quantity.name, column.values[row]));
    }
    return join(parts);
  }

 private:
  void add_fixed(const Study& study) {
    for (const Options& section : study.settings.sections) {
      for (const Option& option : section.type().options) {
        const std::string key = section.path_of(option.name);
        if (study.axis_of(key) != nullptr || std::isnan(section(option.name))) continue;
        table_.columns.push_back({key, {key}, std::vector(table_.flags.size(), section(option.name))});
      }
    }
  }

  StoredOptima table_;
  std::size_t own_ = 0;
};

/// Keys of this deck, and where their values come from.
using Assignments = std::vector<std::pair<std::string, const Column*>>;

/// The same key, or the only one of the same name: network.N is model.N in a reduced model.
std::string counterpart(const Reading& reading, const Column& column, const DeckNode& cases) {
  if (std::ranges::count(reading.sweepable, column.key) > 0) return column.key;
  std::vector<std::string> alike;
  std::ranges::copy_if(reading.sweepable, std::back_inserter(alike),
                       [&](const std::string& key) { return last_name(key) == last_name(column.key); });
  if (alike.size() == 1) return alike.front();
  cases.refuse(fmt::format("the optima vary {}, which this deck lacks; name the keys with set: {{KEY: {}}}", column.key,
                           column.quantity.name));
}

/// The axes and the locations, and the required keys of the model that the deck leaves out.
Assignments natural_assignments(const Reading& reading, const EarlierOptima& optima, const DeckNode& cases) {
  Assignments assignments;
  for (const Column& column : optima.own_columns()) {
    if (column.key.empty()) continue;
    std::string key = counterpart(reading, column, cases);
    // In the reduced model, network.N would make an array of arrays.
    if (const std::string own = "model." + last_name(key); column.key.starts_with("network.")) {
      const Option* option = reading.study.settings.option(own);
      if (option != nullptr && option->is_required) key = own;
    }
    assignments.emplace_back(key, &column);
  }
  for (const Option& option : reading.study.settings["model"].type().options) {
    const std::string key = "model." + option.name;
    const bool is_assigned = std::ranges::count(assignments, key, &Assignments::value_type::first) > 0;
    if (!option.is_required || is_assigned || reading.root.contains(key)) continue;
    if (const Column* column = optima.find(option.name)) assignments.emplace_back(key, column);
  }
  return assignments;
}

Assignments written_assignments(const EarlierOptima& optima, const DeckNode& set) {
  if (!set.is(DeckNode::Kind::map)) set.refuse_as_not("set with keys and columns, such as {model.D: D_opt}");
  Assignments assignments;
  for (const DeckNode& entry : set.items()) assignments.emplace_back(entry.key, &optima.named(entry.text, entry));
  return assignments;
}

bool is_selected(const EarlierOptima& optima, const DeckNode& where, std::size_t row) {
  if (!where.is(DeckNode::Kind::map)) where.refuse_as_not("where with columns, such as {N: 10, w: {from: 1.5}}");
  const auto number = [](const DeckNode& node) { return read_number(node, Option::number("", undefined, "")); };
  bool is_kept = true;
  for (const DeckNode& entry : where.items()) {
    const double value = optima.named(entry.key, entry).values[row];
    if (!entry.is(DeckNode::Kind::map)) {
      is_kept &= value == number(entry);
      continue;
    }
    for (const DeckNode& end : entry.items()) {
      if (end.key != "from" && end.key != "to") end.refuse(end.key + ": " + unknown_key_cause(end.key, {"from", "to"}));
      is_kept &= end.key == "from" ? value >= number(end) : value <= number(end);
    }
  }
  return is_kept;
}

}  // namespace

bool names_optima(const DeckNode& cases) {
  return cases.find("optima") != nullptr || cases.text.ends_with(".h5") || cases.text.ends_with(".hdf5");
}

DeckNode read_case_optima(Reading& reading, const DeckNode& cases) {
  const std::vector<std::string> keys{"optima", "set", "where"};
  for (const DeckNode& entry : cases.items()) {
    if (std::ranges::count(keys, entry.key) == 0) entry.refuse(entry.key + ": " + unknown_key_cause(entry.key, keys));
  }
  const DeckNode* file = cases.find("optima");
  const DeckNode* set = cases.find("set");
  const DeckNode* where = cases.find("where");
  const EarlierOptima optima(reading, file != nullptr ? *file : cases);
  const Assignments assignments =
      set != nullptr ? written_assignments(optima, *set) : natural_assignments(reading, optima, cases);
  DeckNode list = DeckNode::of(DeckNode::Kind::list, cases.place);
  for (std::size_t row = 0; row < optima.flags().size(); ++row) {
    if (where != nullptr && !is_selected(optima, *where, row)) continue;
    if (const PeakFlag flag = optima.flags()[row]; flag >= PeakFlag::edge) {
      reading.warnings.add(cases.place, "cases",
                           fmt::format("left out the row flagged {} ({})",
                                       peak_flag_words()[static_cast<std::size_t>(flag)], optima.describe(row)));
      continue;
    }
    DeckNode& item = list.add(DeckNode::of(DeckNode::Kind::map, cases.place));
    for (const auto& [key, column] : assignments) {
      if (std::isnan(column->values[row])) {
        cases.refuse(fmt::format("{} is undefined at {}", column->quantity.name, optima.describe(row)));
      }
      item.add(DeckNode::scalar(exact_text(column->values[row]), cases.place, key));
    }
  }
  if (list.items().empty()) cases.refuse("no row of the optima is selected and has a peak within its range");
  return list;
}

}  // namespace stochres

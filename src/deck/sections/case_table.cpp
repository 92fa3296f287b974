#include "deck/sections/sections.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/limits.hpp"
#include "core/text.hpp"
#include "tables/table_reader.hpp"

namespace stochres {
namespace {

TableKind case_table_kind(const Settings& settings) {
  return {.knows_header = [&](const std::vector<std::string_view>& names) {
    return std::ranges::all_of(names, [&](std::string_view name) { return settings.option(name) != nullptr; });
  }};
}

/// Returns whether all its names are keys.
bool check_case_header(Reading& reading, const TableReader& table, const Place& file,
                       const std::function<void(const DeckNode&)>& check_key) {
  const TableHead& head = table.head();
  if (!head.has_header) {
    table.refuse_at(head.first_row, fmt::format("expected a header with {} above this row, such as model.D",
                                                count_text(table.columns(), "key")));
  }
  bool is_sound = true;
  std::set<std::string> seen;
  for (std::size_t i = 0; i < table.columns(); ++i) {
    const DeckNode key =
        DeckNode::scalar("", {file.origin, static_cast<int>(head.pattern.number)}, std::string(table.name(i)));
    if (!seen.insert(key.key).second) table.refuse_at(head.pattern.number, "two columns are named " + excerpt(key.key));
    if (!reading.attempt(key.key, [&] { check_key(key); })) is_sound = false;
  }
  return is_sound;
}

DeckNode case_rows(TableReader& table, const Place& file) {
  DeckNode list = DeckNode::of(DeckNode::Kind::list, file);
  while (table.next()) {
    if ((list.items().size() + 1) * table.columns() > limits::case_cells) {
      table.refuse(fmt::format("more cells than the limit of {}", limits::case_cells));
    }
    DeckNode& row = list.add(DeckNode::of(DeckNode::Kind::map, {file.origin, static_cast<int>(table.line())}));
    for (std::size_t i = 0; i < table.columns(); ++i) {
      if (table.text(i).empty()) continue;
      row.add(DeckNode::scalar(exact_text(table.number(i)), row.place, std::string(table.name(i))));
    }
  }
  return list;
}

}  // namespace

std::optional<DeckNode> read_case_table(Reading& reading, const DeckNode& name,
                                        const std::function<void(const DeckNode&)>& check_key) {
  const std::shared_ptr<const InputFile> file = reading.file(name);
  const Place place = Place::in(file->name());
  try {
    TableReader table(*file, case_table_kind(reading.study.settings));
    if (!check_case_header(reading, table, place, check_key)) return {};
    return case_rows(table, place);
  } catch (const InputError& error) {
    name.refuse(error.what());
  }
}

}  // namespace stochres

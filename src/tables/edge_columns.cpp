#include "tables/edge_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/text.hpp"

namespace stochres {
namespace {

using ColumnNames = std::vector<std::string_view>;

std::optional<std::size_t> column_named(const ColumnNames& names, std::string_view wanted) {
  const auto found = std::ranges::find(names, wanted, lower_case);
  if (found == names.end()) return {};
  return found - names.begin();
}

std::optional<EdgeColumns> named_ends(const ColumnNames& names) {
  using Pair = std::pair<std::string_view, std::string_view>;
  static constexpr std::array pairs{Pair{"source", "target"}, Pair{"from", "to"}, Pair{"src", "dst"},
                                    Pair{"pre", "post"}};
  for (const auto& [first, second] : pairs) {
    const auto source = column_named(names, first);
    const auto target = column_named(names, second);
    if (source && target) return EdgeColumns{.source = *source, .target = *target, .are_named = true};
  }
  return {};
}

/// A title may say "from a to b".
bool is_edge_header(const ColumnNames& names) {
  const std::optional<EdgeColumns> ends = named_ends(names);
  return ends &&
         (column_named(names, "weight") || ends->target == ends->source + 1 || ends->source == ends->target + 1);
}

/// The entries of a Python dictionary whose keys are quoted, as far as their values are plain.
std::vector<std::pair<std::string_view, std::string_view>> entries_of(std::string_view text) {
  std::vector<std::pair<std::string_view, std::string_view>> entries;
  for (std::size_t colon = 0; (colon = text.find(':', colon + 1)) != std::string_view::npos;) {
    const std::size_t end = text.find_last_not_of("'\"", colon - 1) + 1;
    if (end == colon || end == 0) continue;
    const std::size_t start = text.find_last_of("'\"", end - 1) + 1;
    std::string_view value = text.substr(colon + 1);
    value = trim(value.substr(0, value.find_first_of(",})")));
    if (value.starts_with("np.")) value.remove_prefix(value.find('(') + 1);  // np.float64(2.0)
    entries.emplace_back(text.substr(start, end - start), value);
  }
  return entries;
}

ColumnNames names_of(const TableReader& table) {
  ColumnNames names;
  for (std::size_t i = 0; i < table.columns(); ++i) names.push_back(table.name(i));
  return names;
}

}  // namespace

TableKind EdgeColumns::kind(std::optional<bool> has_header) {
  return {.least_columns = 2, .knows_header = is_edge_header, .has_header = has_header};
}

bool EdgeColumns::are_named_in(const TableReader& table) { return named_ends(names_of(table)).has_value(); }

EdgeColumns EdgeColumns::of(const TableReader& table) {
  const ColumnNames names = names_of(table);
  EdgeColumns columns = named_ends(names).value_or(EdgeColumns{});
  const auto has_prefix = [&](std::string_view prefix) {
    return std::ranges::any_of(names, [&](std::string_view name) { return lower_case(name).starts_with(prefix); });
  };
  columns.name_direction = has_prefix("pre") && has_prefix("post");
  columns.weight = column_named(names, "weight");
  if (columns.are_named) {
    if (!columns.weight) columns.weight = column_named(names, "w");
    if (columns.weight || names.size() == 2) return columns;
    table.refuse_at(table.head().pattern.number,
                    "there are further columns, and none is named weight; name one so, or remove them");
  }
  if (names.size() != 3 && (names.size() != 2 || columns.weight)) {
    table.refuse_columns("the columns source, target and perhaps weight, or a square matrix");
  }
  if (names.size() == 3 && !columns.weight) columns.weight = 2;
  if (columns.weight == 0) columns.source = 1;
  if (columns.weight && *columns.weight < 2) columns.target = 2;
  return columns;
}

double EdgeColumns::read_weight(TableReader& table) {
  if (!weight) return 1;
  const std::string_view text = table.text(*weight);
  if (!text.starts_with('{') || !text.ends_with('}')) return table.number(*weight);
  const auto entries = entries_of(text);
  auto found = std::ranges::find(entries, "weight", &decltype(entries)::value_type::first);
  if (found == entries.end()) {
    found = std::ranges::find(entries, "weight", [](const auto& entry) { return lower_case(entry.first); });
    has_capital_weight = has_capital_weight || found != entries.end();
  }
  if (found == entries.end()) {
    for (const auto& [key, value] : entries) {
      if (other_number.empty() && parse_number(value)) other_number = key;
    }
    return 1;
  }
  const std::optional<double> number = parse_number(found->second);
  if (!number) table.refuse(fmt::format("expected a finite number as the weight, found '{}'", excerpt(found->second)));
  return *number;
}

}  // namespace stochres

#include "tables/edge_columns.hpp"

#include <fmt/core.h>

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

double dictionary_weight(const TableReader& table, std::string_view text) {
  for (const std::string_view key : {"'weight':", "\"weight\":", "\"weight\"\":"}) {
    const std::size_t at = text.find(key);
    if (at == std::string_view::npos) continue;
    std::string_view value = text.substr(at + key.size());
    value = trim(value.substr(0, value.find_first_of(",})")));
    if (value.starts_with("np.")) value.remove_prefix(value.find('(') + 1);  // np.float64(2.0)
    if (const std::optional<double> weight = parse_number(value)) return *weight;
    table.refuse(fmt::format("expected a finite number as the weight, found '{}'", excerpt(value)));
  }
  return 1;
}

}  // namespace

TableKind EdgeColumns::kind() { return {.least_columns = 2, .knows_header = is_edge_header}; }

EdgeColumns EdgeColumns::of(const TableReader& table) {
  ColumnNames names;
  for (std::size_t i = 0; i < table.columns(); ++i) names.push_back(table.name(i));
  EdgeColumns columns = named_ends(names).value_or(EdgeColumns{});
  columns.weight = column_named(names, "weight");
  if (columns.are_named) {
    if (!columns.weight) columns.weight = column_named(names, "w");
    if (columns.weight || names.size() == 2) return columns;
    table.refuse_at(table.head().pattern.number,
                    "there are further columns, and none is named weight; name one so, or remove them");
  }
  if (names.size() != 3 && (names.size() != 2 || columns.weight)) {
    table.refuse_columns("the columns source, target and perhaps weight");
  }
  if (names.size() == 3 && !columns.weight) columns.weight = 2;
  if (columns.weight == 0) columns.source = 1;
  if (columns.weight && *columns.weight < 2) columns.target = 2;
  return columns;
}

double EdgeColumns::read_weight(TableReader& table) const {
  if (!weight) return 1;
  const std::string_view text = table.text(*weight);
  return text.starts_with('{') && text.ends_with('}') ? dictionary_weight(table, text) : table.number(*weight);
}

}  // namespace stochres

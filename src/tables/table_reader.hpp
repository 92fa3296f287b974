// The one reader of signals, edge lists and cases. docs/tables.md gives its rules.
#pragma once

#include <string>
#include <string_view>

#include "core/error.hpp"
#include "core/input_file.hpp"
#include "core/options.hpp"
#include "tables/table_head.hpp"

namespace stochres {

/// Goes through the rows once and keeps none. Every fault is an InputError of the form "file:line: cause".
class TableReader {
 public:
  /// The file must outlive the reader and the views that it gives.
  TableReader(const InputFile& file, const TableKind& kind);

  [[nodiscard]] const TableHead& head() const { return head_; }
  [[nodiscard]] std::size_t columns() const { return head_.columns.size(); }
  /// Empty without a header.
  [[nodiscard]] std::string_view name(std::size_t column) const;

  /// Moves to the next row. Only its last call, which returns false, can tell that the numbers are unambiguous.
  bool next();
  [[nodiscard]] std::size_t line() const { return row_.number; }
  /// The line of an empty row that was passed over to reach this one, or 0. Above the first row, only `""` or `,,`
  /// counts.
  [[nodiscard]] std::size_t empty_row() const { return empty_row_; }
  [[nodiscard]] std::string_view text(std::size_t column) const { return row_.fields[head_.columns[column]]; }
  /// Whether it counts as a column or not.
  [[nodiscard]] std::string_view first_field() const { return row_.fields.front(); }
  /// A finite number, with a decimal point or comma.
  double number(std::size_t column);

  [[noreturn]] void refuse(const std::string& cause) const { refuse_at(line(), cause); }
  [[noreturn]] void refuse_at(std::size_t line, const std::string& cause) const;
  /// For a table whose number of columns is not the `expected` one.
  [[noreturn]] void refuse_columns(std::string_view expected) const;

 private:
  /// The first number with a point, or with a comma.
  struct Mark {
    std::string_view number;
    std::size_t line = 0;
    bool is_decimal = false;  ///< some number has shown that the mark does not group thousands
  };

  void check_fields() const;
  void note_mark(Mark& mark, const Mark& other, std::string_view number, std::size_t at);
  void check_end() const;
  [[nodiscard]] std::string advice(bool has_surplus) const;

  std::string file_;
  std::string_view rest_;
  TableHead head_;
  TableLine row_;
  std::size_t rows_ = 0;
  std::size_t empty_row_ = 0;
  Mark point_;
  Mark comma_;
};

/// Those of the header, or else their numbers from 1.
std::vector<std::string> column_names(const TableReader& table);
/// By its name, or else by that name in any letter case and without a unit in brackets. `key` has asked for it.
std::size_t named_column(const TableReader& table, std::string_view key, const std::string& wanted);

/// What `parse` makes of the file that the key `path` names, with its faults blamed on that key. It may read
/// `other_keys`.
template <class Parse>
const auto& parsed_file(const Options& options, std::initializer_list<const char*> other_keys, Parse parse) {
  std::string way = options.type().name;
  for (const char* key : other_keys) way += "\n" + options.value(key).identity();
  try {
    return options.value("path").file->parsed(way, parse);
  } catch (const InputError& error) {
    options.refuse("path", error.what());
  }
}

/// The key `header` of a table, and what it says.
inline Option header_option() {
  Option option =
      Option::flag("header", "whether the first row names the columns; if left out, the rows below it decide");
  option.fallback = {};
  return option;
}
inline std::optional<bool> header_of(const Options& options) {
  return options.has("header") ? std::optional(options.flag("header")) : std::nullopt;
}

}  // namespace stochres

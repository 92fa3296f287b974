#include "tables/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/text.hpp"

namespace stochres {
namespace {

/// Whether the mark at `at` could group thousands, as in 12,345.
bool may_group_thousands(std::string_view number, std::size_t at) {
  const std::size_t first = number.find_first_not_of("+-");
  return at > first && at <= first + 3 && number[first] != '0' && number.size() == at + 4 &&
         number.find_first_not_of("0123456789", at + 1) == std::string_view::npos;
}

std::string no_number_cause(std::string_view field) {
  if (field.empty()) return "a value is missing";
  std::string digits(field);
  const bool is_grouped = std::erase_if(digits, [](char c) { return c == ',' || c == '.' || c == ' ' || c == '\''; }) &&
                          parse_number(digits);
  return fmt::format("expected a finite number{}, found '{}'", is_grouped ? " without thousands separators" : "",
                     excerpt(field));
}

}  // namespace

TableReader::TableReader(const InputFile& file, const TableKind& kind)
    : file_(file.name()), rest_(file.text()), head_(TableHead::of(rest_, kind)) {
  if (head_.columns.empty()) check_end();
  if (!head_.pattern.flaw.empty()) refuse_at(head_.pattern.number, std::string(head_.pattern.flaw));
}

std::string_view TableReader::name(std::size_t column) const {
  return head_.has_header ? head_.pattern.fields[head_.columns[column]] : "";
}

bool TableReader::next() {
  empty_row_ = 0;
  while (take_line(rest_, row_)) {
    const bool is_below_header = head_.has_header && row_.number > head_.pattern.number;
    if (row_.is_empty() && (rows_ > 0 || (is_below_header && !trim(row_.text).empty()))) empty_row_ = row_.number;
    if (row_.number < head_.first_row || row_.is_idle()) continue;
    row_.split(head_.separator);
    ++rows_;
    check_fields();
    return true;
  }
  check_end();
  return false;
}

void TableReader::check_fields() const {
  if (!row_.flaw.empty()) refuse(std::string(row_.flaw));
  const auto refuse_row = [&](const std::string& fault, bool has_surplus) {
    refuse(fmt::format("{}, where {} {} has {}{}", fault, head_.has_header ? "the header on line" : "line",
                       head_.pattern.number, count_text(columns(), "column"), advice(has_surplus)));
  };
  if (row_.fields.size() <= head_.columns.back()) refuse_row("'" + excerpt(row_.text) + "' has too few fields", false);
  for (std::size_t i = 0; i < row_.fields.size(); ++i) {
    if (row_.fields[i].empty() || std::ranges::binary_search(head_.columns, i)) continue;
    if (std::ranges::binary_search(head_.ignored, i)) continue;
    refuse_row(fmt::format("'{}' has a stray value in field {}", excerpt(row_.text), i + 1), true);
  }
}

double TableReader::number(std::size_t column) {
  const std::string_view field = text(column);
  const std::size_t comma = field.find(',');
  const bool has_comma = comma != std::string_view::npos;
  const auto value = has_comma ? parse_number(std::string(field).replace(comma, 1, ".")) : parse_number(field);
  if (!value) refuse(no_number_cause(field) + advice(false));
  if (has_comma) note_mark(comma_, point_, field, comma);
  if (const std::size_t at = field.find('.'); at != std::string_view::npos) note_mark(point_, comma_, field, at);
  return *value;
}

void TableReader::note_mark(Mark& mark, const Mark& other, std::string_view number, std::size_t at) {
  if (other.line > 0) {
    refuse(
        fmt::format("'{}' and '{}' on line {} mix points and commas; use one decimal mark, and no thousands "
                    "separators",
                    excerpt(number), excerpt(other.number), other.line));
  }
  if (mark.line == 0) mark = {number, line()};
  mark.is_decimal = mark.is_decimal || !may_group_thousands(number, at);
}

void TableReader::check_end() const {
  if (rows_ == 0) throw InputError(file_ + ": the table has no rows");
  // Semicolons come from the locales whose decimal mark is the comma.
  const Mark& unusual = head_.separator == ';' ? point_ : comma_;
  if (unusual.line == 0 || unusual.is_decimal) return;
  refuse_at(unusual.line,
            fmt::format("'{}' may hold a decimal mark or a thousands separator; write decimal {}, and no thousands "
                        "separators",
                        unusual.number, head_.separator == ';' ? "commas beside semicolons" : "points"));
}

std::string TableReader::advice(bool has_surplus) const {
  if (has_surplus && head_.separator == ',') {
    return "; commas cannot both separate fields and stand in numbers, so use decimal points or semicolons";
  }
  return line() < head_.pattern.number ? "; if this line is a title, begin it with #" : "";
}

void TableReader::refuse_at(std::size_t line, const std::string& cause) const {
  throw InputError(fmt::format("{}:{}: {}", file_, line, cause));
}

void TableReader::refuse_columns(std::string_view expected) const {
  refuse_at(head_.pattern.number,
            fmt::format("expected {}, found {} in '{}'{}", expected, count_text(columns(), "column"),
                        excerpt(head_.pattern.text),
                        columns() > 2 && !head_.has_header && head_.separator == ',' ? advice(true) : ""));
}

std::vector<std::string> column_names(const TableReader& table) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < table.columns(); ++i)
    names.push_back(table.head().has_header ? std::string(table.name(i)) : std::to_string(i + 1));
  return names;
}

std::size_t named_column(const TableReader& table, std::string_view key, const std::string& wanted) {
  const std::vector<std::string> names = column_names(table);
  const auto is_exact = [&](const std::string& name) { return name == wanted; };
  const auto is_meant = [&](const std::string& name) {
    return std::ranges::any_of(names, is_exact)
               ? is_exact(name)
               : lower_case(trim(name.substr(0, name.find_first_of("([")))) == lower_case(wanted);
  };
  const auto count = std::ranges::count_if(names, is_meant);
  if (count == 1) return static_cast<std::size_t>(std::ranges::find_if(names, is_meant) - names.begin());
  table.refuse_at(table.head().pattern.number,
                  fmt::format("{} is '{}', and {} that name; they are {}", key, excerpt(wanted),
                              count == 0 ? "no column has" : "several columns have", excerpt(join(names))));
}

}  // namespace stochres

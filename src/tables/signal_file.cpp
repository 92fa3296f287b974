#include "tables/signal_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/text.hpp"
#include "tables/table_reader.hpp"

namespace stochres {
namespace {

bool names_time(std::string_view name) {
  const std::string word = lower_case(name.substr(0, name.find_first_of(" _([/")));
  return word == "t" || word == "time";
}

/// An Axon text file counts, on its second line, the records that stand between that line and the header.
void skip_axon_records(const InputFile& file, TableKind& kind) {
  std::string_view rest = file.text();
  TableLine line;
  if (!take_line(rest, line)) return;
  line.split(blanks);
  if (line.fields.size() != 2 || line.fields.front() != "ATF" || !take_line(rest, line)) return;
  line.split(blanks);
  const double records = line.fields.empty() ? -1 : parse_number(line.fields.front()).value_or(-1);
  if (records < 0 || records > 1e6)
    throw InputError(file.name() + ":2: expected the number of header records of an Axon text file");
  kind.first_line = 3 + static_cast<std::size_t>(records);
  kind.has_header = true;
}

/// A signal begins at time 0 or before. If its second row does so, a first row 0, 1, ... can only be a header.
bool begins_twice(const InputFile& file, const TableKind& kind) {
  TableReader table(file, kind);
  return table.head().may_have_counted_header && table.next() && table.next() &&
         parse_number(table.text(0)).value_or(1) <= 0;
}

struct SignalColumns {
  std::optional<std::size_t> time;
  std::size_t value = 0;
};

SignalColumns signal_columns(const TableReader& table, const SignalKeys& keys) {
  const std::vector<std::string> names = column_names(table);
  const auto named_time = static_cast<std::size_t>(std::ranges::find_if(names, names_time) - names.begin());
  if (keys.step && named_time < names.size()) {
    table.refuse_at(table.head().pattern.number, "the file has a column of times, so leave stimulus.step out");
  }
  if (keys.column.empty()) {
    if (table.columns() == 1 && !keys.step)
      table.refuse_columns("two columns, time and value, or stimulus.step for a file without times");
    if (table.columns() > (keys.step ? 1 : 2)) {
      table.refuse_columns(keys.step ? "one column with stimulus.step, or stimulus.column to choose one"
                                     : "two columns, time and value, or stimulus.column to choose one");
    }
    if (keys.step) return {};
    return named_time == 1 ? SignalColumns{1, 0} : SignalColumns{0, 1};
  }
  const std::size_t value = named_column(table, "stimulus.column", keys.column);
  if (keys.step) return {{}, value};
  // The first column without a name is the index of pandas: the times, unless it only counts the rows.
  const bool is_numbering = names.front().empty() && table.head().counts_rows && value > 1;
  if (named_time == names.size() && is_numbering) {
    table.refuse_at(table.head().pattern.number,
                    "the times may be the first column or the second; name one of them time, or give stimulus.step");
  }
  const std::size_t time = named_time < names.size() ? named_time : 0;
  if (time == value)
    table.refuse_at(table.head().pattern.number,
                    "stimulus.column names the times; for a file without times, give stimulus.step");
  return {time, value};
}

}  // namespace

SignalFile read_signal_file(const InputFile& file, const SignalKeys& keys) {
  TableKind kind{.least_columns = keys.step ? 1U : 2U, .has_header = keys.header, .keeps_index = !keys.column.empty()};
  skip_axon_records(file, kind);
  if (!keys.step && begins_twice(file, kind)) kind.has_header = true;
  TableReader table(file, kind);
  const SignalColumns columns = signal_columns(table, keys);

  const auto samples = std::make_shared<SignalSamples>();
  SignalFile signal{samples};
  bool are_decimals = true;  // all rows below the first
  std::size_t empty_row = 0;
  bool is_double_spaced = true;
  while (table.next()) {
    if (empty_row == 0) empty_row = table.empty_row();
    is_double_spaced = is_double_spaced && (signal.first_line == 0 || table.empty_row() != 0);
    const double time =
        columns.time ? table.number(*columns.time) : static_cast<double>(samples->times.size()) * keys.step.value_or(0);
    samples->values.push_back(table.number(columns.value));
    if (signal.first_line == 0) {
      signal.first_line = table.line();
    } else if (time <= samples->times.back()) {
      table.refuse(fmt::format("the times must increase, but {} follows {} on line {}", time, samples->times.back(),
                               signal.last_line));
    } else {
      are_decimals = are_decimals && table.text(columns.value).find_first_of(".,eE") != std::string_view::npos;
    }
    samples->times.push_back(time);
    signal.last_line = table.line();
  }
  if (keys.step && empty_row != 0 && !is_double_spaced) {
    table.refuse_at(empty_row, "a value is missing; in a file without times, an empty row would shift all later ones");
  }
  if (samples->times.size() < 2) table.refuse_at(signal.first_line, "a signal needs at least two rows");

  if (keys.step && table.head().may_have_counted_header && are_decimals) {
    signal.warnings.push_back(
        {"header", fmt::format("{}:{}: '{}' is read as a row, but may be the header that pandas writes; settle it with "
                               "header: true or false",
                               file.name(), signal.first_line, excerpt(table.head().pattern.text))});
  }
  if (table.head().has_header && !table.name(columns.value).empty()) {
    signal.columns = fmt::format("'{}'", excerpt(table.name(columns.value)));
    if (columns.time && !table.name(*columns.time).empty())
      signal.columns += fmt::format(" against '{}'", excerpt(table.name(*columns.time)));
  }
  return signal;
}

}  // namespace stochres

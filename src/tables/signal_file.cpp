#include "tables/signal_file.hpp"

#include <fmt/core.h>

#include "core/text.hpp"
#include "tables/table_reader.hpp"

namespace stochres {
namespace {

bool names_time(std::string_view name) {
  const std::string word = lower_case(name.substr(0, name.find_first_of(" _([/")));
  return word == "t" || word == "time";
}

}  // namespace

SignalFile read_signal_file(const InputFile& file) {
  TableReader table(file, {.least_columns = 2});
  if (table.columns() != 2) table.refuse_columns("two columns, time and value");
  const std::size_t time_column = names_time(table.name(1)) && !names_time(table.name(0)) ? 1 : 0;
  const auto samples = std::make_shared<SignalSamples>();
  SignalFile signal{samples};
  while (table.next()) {
    const double time = table.number(time_column);
    samples->values.push_back(table.number(1 - time_column));
    if (signal.first_line == 0) {
      signal.first_line = table.line();
    } else if (time <= samples->times.back()) {
      table.refuse(fmt::format("the times must increase, but {} follows {} on line {}", time, samples->times.back(),
                               signal.last_line));
    }
    samples->times.push_back(time);
    signal.last_line = table.line();
  }
  if (samples->times.size() < 2) table.refuse_at(signal.first_line, "a signal needs at least two rows");
  return signal;
}

}  // namespace stochres

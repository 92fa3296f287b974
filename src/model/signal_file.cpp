#include "model/signal_file.hpp"

#include <fmt/core.h>

#include "core/table.hpp"
#include "core/text.hpp"
#include "model/polyline.hpp"

namespace stochres {
namespace {

struct SignalFile {
  std::shared_ptr<const SignalSamples> samples;
  std::size_t first_line = 0;
  std::size_t last_line = 0;
};

bool names_time(std::string_view name) {
  const std::string word = lower_case(name.substr(0, name.find_first_of(" _([/")));
  return word == "t" || word == "time";
}

SignalFile parse_signal(const InputFile& file) {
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

void check_cover(const SignalFile& signal, const Options& options, const Clock& clock) {
  const std::vector<double>& times = signal.samples->times;
  const std::string& name = options.word("path");
  if (clock.steps(times.front()) > 0) {
    options.refuse("path", fmt::format("{}:{}: the signal begins at {}, but the run begins at 0", name,
                                       signal.first_line, times.front()));
  }
  // Rounding the duration to whole steps can add half of one.
  if (clock.steps(times.back() + clock.dt / 2) < static_cast<double>(clock.end)) {
    options.refuse(
        "path", fmt::format("{}:{}: the signal ends at {}, but the run lasts until {:.12g}{}", name, signal.last_line,
                            times.back(), clock.time(clock.end), clock.transient > 0 ? ", with its transient" : ""));
  }
}

}  // namespace

StimulusType signal_file_type() {
  return {{"file",
           "A signal from a file",
           "S = amplitude times the file's values, interpolated linearly",
           {Option::of_kind(Option::Kind::file, "path", "table of time and value that covers the run").required(),
            Option::number("amplitude", 1, "factor on the values")}},
          [](const Options& options, const Clock& clock) {
            const SignalFile& signal = parsed_file(options, "path", parse_signal);
            check_cover(signal, options, clock);
            return Stimulus{options("amplitude"), std::make_shared<Polyline>(signal.samples, clock.dt)};
          }};
}

}  // namespace stochres

#include <algorithm>

#include "model/stimulus/stimulus.hpp"

#include <fmt/format.h>

#include "core/text.hpp"
#include "model/stimulus/polyline.hpp"
#include "tables/table_reader.hpp"

namespace stochres {
namespace {

const SignalFile& signal_of(const Options& options) {
  return parsed_file(options, {"column", "step", "header"}, [&](const InputFile& file) {
    return read_signal_file(
        file, {options.word("column"), options.has("step") ? std::optional(options("step")) : std::nullopt,
               header_of(options)});
  });
}

std::string describe_signal(const Options& options) {
  const SignalFile& signal = signal_of(options);
  const auto& [times, values] = *signal.samples;
  const auto [least, most] = std::ranges::minmax(values);
  return fmt::format("read {}{}: {} samples from time {:g} to {:g}, with values from {:g} to {:g}",
                     signal.columns.empty() ? "" : signal.columns + " from ", excerpt(options.word("path")),
                     times.size(), times.front(), times.back(), least, most);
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

SignalType signal_file_type() {
  SignalType type{
      {"file",
       "A signal from a file",
       "S = amplitude times the file's values, interpolated linearly",
       {Option::of_kind(Option::Kind::file, "path", "table of time and value that covers the run").required(),
        Option::number("amplitude", 1, "factor on the values"),
        Option::of_kind(Option::Kind::word, "column",
                        "of the values, among several: its name, or without a header its number from 1"),
        Option::number("step", undefined, "time between the rows of a file without times, which begins at 0", positive),
        header_option()}},
      [](const Options& options, const Clock& clock) {
        const SignalFile& signal = signal_of(options);
        check_cover(signal, options, clock);
        Signal stimulus{options("amplitude"), std::make_shared<Polyline>(signal.samples, clock.dt)};
        for (const auto& [key, message] : signal.warnings) stimulus.warnings.push_back({options.path_of(key), message});
        return stimulus;
      }};
  type.note = describe_signal;
  return type;
}

}  // namespace stochres

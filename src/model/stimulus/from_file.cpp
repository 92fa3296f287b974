#include "model/stimulus/stimulus.hpp"

#include <fmt/core.h>

#include "core/text.hpp"
#include "model/stimulus/polyline.hpp"
#include "tables/table_reader.hpp"

namespace stochres {
namespace {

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
            const SignalFile& signal = parsed_file(options, "path", read_signal_file);
            check_cover(signal, options, clock);
            return Stimulus{options("amplitude"), std::make_shared<Polyline>(signal.samples, clock.dt)};
          }};
}

}  // namespace stochres

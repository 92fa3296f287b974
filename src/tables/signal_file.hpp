// A signal as a table of times and values.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/error.hpp"
#include "core/input_file.hpp"

namespace stochres {

/// At least two samples, at rising times.
struct SignalSamples {
  std::vector<double> times;
  std::vector<double> values;
};

/// What the deck says of the file.
struct SignalKeys {
  std::string column;          ///< of the values; empty if there is only one
  std::optional<double> step;  ///< between the rows of a file without times
  std::optional<bool> header;
};

struct SignalFile {
  std::shared_ptr<const SignalSamples> samples;
  std::size_t first_line = 0;
  std::size_t last_line = 0;
  std::string columns;  ///< which were read, for people; empty without a header
  Warnings warnings;    ///< with keys of the stimulus
};

/// Throws InputError.
SignalFile read_signal_file(const InputFile& file, const SignalKeys& keys);

}  // namespace stochres

// A signal as a table of times and values.
#pragma once

#include <memory>
#include <vector>

#include "core/input_file.hpp"

namespace stochres {

/// At least two samples, at rising times.
struct SignalSamples {
  std::vector<double> times;
  std::vector<double> values;
};

struct SignalFile {
  std::shared_ptr<const SignalSamples> samples;
  std::size_t first_line = 0;
  std::size_t last_line = 0;
};

/// Throws InputError.
SignalFile read_signal_file(const InputFile& file);

}  // namespace stochres

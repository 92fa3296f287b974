// The three kinds of error that reach main, and the exit statuses.
#pragma once

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace stochres {

enum class Exit : int { finished = 0, failed = 1, bad_input = 2, incomplete = 3, stopped = 75 };

/// A bad command line, deck or input file.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A failure of the file system, HDF5 or MPI.
struct IoError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A solver that failed.
struct NumericalError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// An input error that one key of the deck is to blame for. The deck reader adds the file and the line.
struct KeyError : InputError {
  KeyError(std::string path, const std::string& cause) : InputError(cause), key(std::move(path)) {}
  std::string key;  ///< such as "model.D"
};

/// Says why a number may be wrong, and which key of the deck would mend that.
struct Warning {
  std::string key;
  std::string message;

  bool operator==(const Warning&) const = default;

  template <class Io>
  void archive(Io& io) {
    io(key, message);
  }
};
using Warnings = std::vector<Warning>;

}  // namespace stochres

// What rank 0 says on standard error.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/stopwatch.hpp"

namespace stochres {

/// One line, after the program's name. A line that cannot be written is no reason to give up a run.
void say(std::string_view text);

/// "[#####     ]  50%, 12 s left" without the bar if its width is 0. `rate` is the fraction done per second, or 0.
std::string progress_text(double fraction, double rate, std::size_t bar_width);

/// A bar with the time left on a terminal; in a log, lines at growing intervals, or at that of STOCHRES_PROGRESS.
class Progress {
 public:
  /// `start` is the fraction of the study that earlier launches did. The label comes before each line.
  Progress(double start, bool is_quiet, std::string label = "");
  ~Progress() { clear(); }
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void show(double fraction);
  /// Takes the bar off the screen, to make room for a message.
  void clear();

 private:
  double start_;
  std::string label_;
  bool is_terminal_;
  std::optional<double> interval_;  ///< between lines, if the user chose it
  double due_;                      ///< seconds
  bool is_drawn_ = false;
  Stopwatch watch_;
};

}  // namespace stochres

#include "run/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <iostream>

#include "core/environment.hpp"
#include "core/options.hpp"
#include "core/text.hpp"

namespace stochres {
namespace {

constexpr double redraw_seconds = 0.2;
constexpr double first_line_seconds = 5;
constexpr double longest_silence = 600;
constexpr std::string_view erase_line = "\r\x1b[K";

}  // namespace

void say(std::string_view text) { std::cerr << fmt::format("stochres: {}\n", text); }

std::string progress_text(double fraction, double rate, std::size_t bar_width) {
  fraction = std::clamp(fraction, 0.0, 1.0);
  const std::string filled(static_cast<std::size_t>(fraction * static_cast<double>(bar_width)), '#');
  return fmt::format("{}{:.0f}% done{}", bar_width == 0 ? "" : fmt::format("[{:<{}}] ", filled, bar_width),
                     std::floor(100 * fraction), rate > 0 ? ", " + duration_text((1 - fraction) / rate) + " left" : "");
}

Progress::Progress(double start, bool is_quiet, std::string label)
    : start_(start),
      label_(std::move(label)),
      is_terminal_(isatty(STDERR_FILENO) != 0),
      interval_(seconds_in_variable("STOCHRES_PROGRESS")),
      due_(is_terminal_ ? redraw_seconds : interval_.value_or(first_line_seconds)) {
  if (is_quiet) due_ = infinity;
}

void Progress::show(double fraction) {
  const double now = watch_.seconds();
  if (now < due_) return;
  const double rate = (fraction - start_) / now;
  if (is_terminal_) {
    std::cerr << std::string(erase_line) + label_ + progress_text(fraction, rate, 40);
    is_drawn_ = true;
    due_ = now + redraw_seconds;
  } else {
    say(label_ + progress_text(fraction, rate, 0));
    due_ = now + interval_.value_or(std::clamp(now / 2, first_line_seconds, longest_silence));
  }
}

void Progress::clear() {
  if (is_drawn_) std::cerr << erase_line;
  is_drawn_ = false;
}

}  // namespace stochres

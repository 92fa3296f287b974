#pragma once

#include <chrono>

namespace stochres {

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const { return std::chrono::duration<double>(Time::now() - start_).count(); }

  /// The seconds so far; then starts again.
  double lap() {
    const Time::time_point before = start_;
    start_ = Time::now();
    return std::chrono::duration<double>(start_ - before).count();
  }

 private:
  using Time = std::chrono::steady_clock;
  Time::time_point start_ = Time::now();
};

}  // namespace stochres

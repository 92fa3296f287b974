#pragma once

#include <algorithm>
#include <chrono>
#include <thread>

#include "core/stopwatch.hpp"

namespace stochres {

/// The sleep between two polls. It is a tenth of the wait so far, so a short wait ends promptly and a long one is free.
class Pause {
 public:
  void operator()() const {
    const double waited = watch_.seconds();
    if (waited < shortest) {
      std::this_thread::yield();
    } else {
      std::this_thread::sleep_for(std::chrono::duration<double>(std::clamp(waited / 10, shortest, longest)));
    }
  }
  void reset() { watch_.lap(); }

 private:
  static constexpr double shortest = 50e-6;
  static constexpr double longest = 2e-3;
  Stopwatch watch_;
};

}  // namespace stochres

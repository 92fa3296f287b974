#pragma once

#include <benchmark/benchmark.h>

#include <functional>

namespace stochres {

/// Reports the time for each of the `count` items that one iteration handles.
inline void report_each(benchmark::State& state, const char* item, double count) {
  state.counters[item] = {count, benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
}

/// Endless work. Each call does about a millisecond of it, and returns the number of items that it handled.
using Slices = std::function<double()>;

/// Normal draws alone. An item is `sources` of them.
Slices draws_alone(double sources);

}  // namespace stochres

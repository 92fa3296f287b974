#pragma once

#include <benchmark/benchmark.h>

namespace stochres {

/// Reports the time for each of the `count` items that one iteration handles.
inline void report_each(benchmark::State& state, const char* item, double count) {
  state.counters[item] = {count, benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
}

}  // namespace stochres

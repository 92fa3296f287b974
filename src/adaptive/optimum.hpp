// What a search finds, and the table that a result makes of it.
#pragma once

#include <string>
#include <vector>

#include "study/study.hpp"

namespace stochres {

/// Stored in results: never renumber. A search over two axes has the larger of their values.
enum class PeakFlag : std::int8_t { ok = 0, imprecise = 1, edge = 2, no_peak = 3 };

inline std::vector<std::string> peak_flag_words() { return {"ok", "imprecise", "edge", "no_peak"}; }

struct Optimum {
  struct Number {
    double value = undefined;
    double error = undefined;
    void archive(Archive& io) { io(value, error); }
  };
  PeakFlag flag = PeakFlag::no_peak;
  std::vector<Number> location;  ///< for each of OptimumSpec::over
  std::vector<Number> outputs;   ///< for each of the scalar outputs
  std::size_t trials = 0;        ///< at each point of the last fit
  std::size_t rounds = 0;

  void archive(Archive& io) { io(flag, location, outputs, trials, rounds); }
};

/// The table /optimum of a finished result, with one value in each column for each row.
struct StoredOptima {
  Source source;
  std::vector<Column> columns;  ///< the other axes and the locations have a key
  std::vector<PeakFlag> flags;
};

}  // namespace stochres

// The rows of a curve that is being followed, first one way and then the other.
#pragma once

#include <utility>

#include "continuation/curve.hpp"

namespace stochres {

/// A Row has mark_lost(), for the last one that could be reached.
template <class Row>
class Trace {
 public:
  void begin(Row first, const ContinuationState& start) {
    rows = {std::move(first)};
    position = start;
    other_way = start.reversed();
    ways_left_ = 2;
  }

  [[nodiscard]] bool is_busy() const { return ways_left_ > 0; }
  [[nodiscard]] bool is_on_first_way() const { return ways_left_ == 2; }

  /// `try_step` returns false if a shorter step is needed. It may end the way, or close the curve.
  template <class Step>
  void advance(const Curve& curve, Step try_step) {
    // With more rows than this, a curve is taken to be stuck.
    const bool is_too_long = rows.size() > 5000 + 20 * curve.ranges.front().steps;
    if (position.is_at_end(curve)) {
      end_way();
    } else if (is_too_long || !(try_step() || position.shorten(curve))) {
      if (!position.is_at_end(curve, 1) && !(position.is_near_end(curve) && rows.size() > 1)) rows.back().mark_lost();
      end_way();
    }
  }

  void end_way() {
    if (--ways_left_ == 0) return;
    std::ranges::reverse(rows);
    position = other_way;
  }
  void close() { ways_left_ = 0; }
  std::vector<Row> take() { return std::exchange(*this, {}).rows; }

  void archive(Archive& io) { io(rows, position, other_way, ways_left_); }

  std::vector<Row> rows;  ///< the last is at `position`
  ContinuationState position;
  ContinuationState other_way;

 private:
  int ways_left_ = 0;
};

}  // namespace stochres

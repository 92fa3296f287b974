// Times whole trials, from set-up to their measures, in batches of the size that the scheduler would choose.
//
// A shared machine changes its pace from one moment to the next. So a simulation and its yardstick take turns every
// millisecond, and their ratio holds where neither time does.
#pragma once

#include <string>

#include "bench.hpp"

namespace stochres {

struct Yardstick {
  std::string name;  ///< the counter x_NAME is the cost of a unit-step over that of an item of the yardstick
  std::function<Slices()> start;
};

Yardstick beside_draws(double sources);
Yardstick beside_deck(const std::string& name, const std::string& deck);

void add_in_turn(const std::string& name, const std::string& deck, const Yardstick& yardstick);

}  // namespace stochres

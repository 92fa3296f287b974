// Resting states, from which most models start.
#pragma once

#include <functional>

namespace stochres {

/// The lowest x at which `drift` vanishes, for a drift that is positive at `below` and negative far above.
/// It searches upward in steps that grow from `resolution`. Without a root it gives `below`.
double lowest_rest(const std::function<double(double)>& drift, double below, double resolution);

}  // namespace stochres

#include "model/rest.hpp"

#include <cmath>

namespace stochres {

double lowest_rest(const std::function<double(double)>& drift, double below, double resolution) {
  constexpr int most_strides = 1000;
  double low = below;
  for (int i = 0; i < most_strides && drift(low) < 0; ++i) low -= std::ldexp(resolution, i);
  double high = low;
  double stride = resolution;
  for (int i = 0; drift(high) > 0; ++i, stride *= 1.05) {
    if (i == most_strides) return below;
    low = high;
    high += stride;
  }
  for (double middle = (low + high) / 2; middle > low && middle < high; middle = (low + high) / 2) {
    (drift(middle) > 0 ? low : high) = middle;
  }
  return high;
}

}  // namespace stochres

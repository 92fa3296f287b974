// The values of a range. A point is known by its exact values, so the same place on two grids must give the same
// bits: the ends are kept, and the values between are the decimals of 14 digits that one would write by hand.
#pragma once

#include <vector>

namespace stochres {

/// Includes both ends, which have the same sign on a logarithmic scale.
std::vector<double> spaced_values(double from, double to, std::size_t points, bool is_logarithmic);
/// The value `index` of them.
double spaced_value(double from, double to, std::size_t index, std::size_t points, bool is_logarithmic);

/// How many values stepped_values gives; below 1 if the step leads away from `to`.
double stepped_length(double from, double to, double step);
/// from, from + step, ..., as far as `to`.
std::vector<double> stepped_values(double from, double to, double step);

}  // namespace stochres

// The moments of an ensemble, as direct simulation and the moment equations both name them.
#pragma once

#include <utility>
#include <vector>

#include "model/units/model.hpp"

namespace stochres {

/// The pairs (a, b) of n variables with a <= b, row by row.
std::vector<std::pair<std::size_t, std::size_t>> variable_pairs(std::size_t n);

/// mu for each variable, gamma for each pair, rho for each pair, and S.
std::vector<Quantity> moment_quantities(const ModelType& model);

/// The time course of a moment: mu1_t for mu1. It is an output along the dimension "time", whose grid begins at the
/// end of the transient and has the spacing of record.every.
Quantity course_of(Quantity moment);

/// From 0 for independent units to 1 for units in step. Undefined for one unit, and without any variance.
double synchrony(double gamma11, double rho11, std::size_t units);

}  // namespace stochres

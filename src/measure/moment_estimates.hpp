// The moments of an ensemble from what each trial contributes.
//
// A trial gives X, the mean over its units, and the covariance of its units about X. Then rho is the covariance of X
// over the trials, and gamma is rho plus the mean covariance within a trial. Neither has a bias.
#pragma once

#include <span>
#include <vector>

#include "core/statistics.hpp"
#include "core/trials.hpp"

namespace stochres {

struct MomentShares {
  std::vector<std::size_t> trials;          ///< the rows that count, of all below
  std::vector<std::vector<double>> means;   ///< for each variable
  std::vector<std::vector<double>> within;  ///< for each pair of variables
  std::vector<const Field*> courses;        ///< X of each variable, at instants that all trials share
};

/// Means over the instants, in the order of moment_quantities, with jackknife errors.
std::vector<Estimate> estimate_moments(const MomentShares& shares, std::size_t units, Groups groups);

/// All trials share their instants, so no jackknife sees the error from the choice of these. This is the least that it
/// may be for the variance of X, from the courses of X with one instant in each of many equal stretches.
double error_of_instants(const Field& courses);

}  // namespace stochres

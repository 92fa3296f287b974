#include "measure/moment_estimates.hpp"

#include <array>
#include <cmath>

#include "measure/moment_names.hpp"
#include "measure/scatter.hpp"

namespace stochres {
namespace {

/// A statistic of all trials, followed by its values with each group left out.
using Resampled = std::vector<double>;

template <class Get>
Resampled resampled_mean(std::size_t trials, std::size_t groups, Get get) {
  std::vector<double> sums(groups);
  std::vector<double> sizes(groups);
  double total = 0;
  for (std::size_t r = 0; r < trials; ++r) {
    total += get(r);
    sums[r % groups] += get(r);
    sizes[r % groups] += 1;
  }
  const auto count = static_cast<double>(trials);
  Resampled means{total / count};
  for (std::size_t g = 0; g < groups; ++g) means.push_back((total - sums[g]) / (count - sizes[g]));
  return means;
}

/// Of one variable from its mean over the trials, as [trial][instant].
std::vector<std::vector<double>> deviations_of(std::span<const MomentShare> trials, std::size_t variable) {
  // Sums about the first trial, so that equal trials have no variance at all.
  const std::span<const double> origin = trials.front().courses[variable];
  std::vector<std::vector<double>> deviations(trials.size(), std::vector<double>(origin.size()));
  for (std::size_t i = 0; i < origin.size(); ++i) {
    const auto offset = [&](std::size_t r) { return trials[r].courses[variable][i] - origin[i]; };
    const double mean = average(trials.size(), offset);
    for (std::size_t r = 0; r < trials.size(); ++r) deviations[r][i] = offset(r) - mean;
  }
  return deviations;
}

Resampled resampled_covariance(const std::vector<std::vector<double>>& x, const std::vector<std::vector<double>>& y,
                               std::size_t groups) {
  const std::size_t instants = x.front().size();
  const auto product = [&](const std::vector<double>& a, const std::vector<double>& b) {
    return average(instants, [&](std::size_t i) { return a[i] * b[i]; });
  };
  const auto unbiased = [](double squares, double count) { return count > 1 ? squares / (count - 1) : undefined; };
  double total = 0;
  for (std::size_t r = 0; r < x.size(); ++r) total += product(x[r], y[r]);
  Resampled covariances{unbiased(total, static_cast<double>(x.size()))};
  std::vector<double> sum_x;
  std::vector<double> sum_y;
  for (std::size_t g = 0; g < groups; ++g) {
    sum_x.assign(instants, 0);
    sum_y.assign(instants, 0);
    double squares = total;
    auto rest = static_cast<double>(x.size());
    for (std::size_t r = g; r < x.size(); r += groups, rest -= 1) {
      squares -= product(x[r], y[r]);
      for (std::size_t i = 0; i < instants; ++i) {
        sum_x[i] += x[r][i];
        sum_y[i] += y[r][i];
      }
    }
    // The last term moves the origin to the mean of the remaining trials.
    covariances.push_back(unbiased(squares - product(sum_x, sum_y) / rest, rest));
  }
  return covariances;
}

}  // namespace

std::vector<Estimate> estimate_moments(std::span<const MomentShare> trials, std::size_t units, Groups groups) {
  const std::size_t n = trials.front().means.size();
  const std::size_t group_count = groups.among(trials.size());
  std::vector<Resampled> moments;
  std::vector<std::vector<std::vector<double>>> deviations;
  for (std::size_t a = 0; a < n; ++a) {
    moments.push_back(resampled_mean(trials.size(), group_count, [&](std::size_t r) { return trials[r].means[a]; }));
    deviations.push_back(deviations_of(trials, a));
  }
  std::vector<Resampled> rho;
  for (const auto& [a, b] : variable_pairs(n)) {
    const std::size_t pair = rho.size();
    rho.push_back(resampled_covariance(deviations[a], deviations[b], group_count));
    moments.push_back(
        resampled_mean(trials.size(), group_count, [&](std::size_t r) { return trials[r].within[pair]; }));
    for (std::size_t i = 0; i <= group_count; ++i) moments.back()[i] += rho.back()[i];
  }
  moments.insert(moments.end(), rho.begin(), rho.end());
  Resampled ratio;
  for (std::size_t i = 0; i <= group_count; ++i) ratio.push_back(synchrony(moments[n][i], rho[0][i], units));
  moments.push_back(ratio);

  std::vector<Estimate> estimates;
  estimates.reserve(moments.size());
  for (const Resampled& moment : moments) {
    estimates.push_back(
        {moment[0], jackknife_error(std::span(moment).subspan(1)), std::isnan(moment[0]) ? 0 : trials.size()});
  }
  return estimates;
}

// The even and the odd trials have independent noise, so only true changes of the variance show in both.
double error_of_instants(const Field& courses) {
  if (courses.width < 32) return 0;  // too few to tell
  std::vector<std::array<RunningMoments, 2>> halves(courses.width);
  for (std::size_t r = 0; r < courses.values.size() / courses.width; ++r) {
    for (std::size_t i = 0; i < courses.width; ++i) halves[i][r % 2].add(courses.row(r)[i]);
  }
  std::vector<double> products;
  for (std::size_t i = 1; i < halves.size(); ++i) {
    const auto change = [&](std::size_t half) { return halves[i][half].variance() - halves[i - 1][half].variance(); };
    products.push_back(change(0) * change(1) / 2);
  }
  const Estimate scatter = mean_of(products);
  return std::sqrt(std::fmax(0, scatter.value - 3 * scatter.error) / static_cast<double>(courses.width));
}

}  // namespace stochres

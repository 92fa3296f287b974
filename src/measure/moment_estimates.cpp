#include "measure/moment_estimates.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>

#include "measure/moment_names.hpp"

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

/// Of one variable from its mean over the trials, at each instant.
class Deviations {
 public:
  Deviations(const Field& courses, std::span<const std::size_t> trials) : courses_(&courses), trials_(trials) {
    for (std::size_t i = 0; i < courses.width; ++i) {
      const std::vector<double> column = courses.column(i);
      const double origin = origins_.emplace_back(column[trials.front()]);
      means_.push_back(average(trials.size(), [&](std::size_t r) { return column[trials[r]] - origin; }));
    }
  }

  [[nodiscard]] std::size_t trials() const { return trials_.size(); }
  [[nodiscard]] std::size_t instants() const { return means_.size(); }
  void get(std::size_t trial, std::span<double> values) const {
    const std::span<const double> course = courses_->row(trials_[trial]);
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = (course[i] - origins_[i]) - means_[i];
  }

 private:
  const Field* courses_;
  std::span<const std::size_t> trials_;
  std::vector<double> origins_;  ///< sums are about the first trial, so that equal trials have no variance at all
  std::vector<double> means_;
};

Resampled resampled_covariance(const Deviations& first, const Deviations& second, std::size_t groups) {
  const std::size_t instants = first.instants();
  const std::size_t trials = first.trials();
  std::vector<double> x(instants);
  std::vector<double> y(instants);
  const auto product = [&](const std::vector<double>& a, const std::vector<double>& b) {
    return average(instants, [&](std::size_t i) { return a[i] * b[i]; });
  };
  const auto unbiased = [](double squares, double count) { return count > 1 ? squares / (count - 1) : undefined; };
  const auto load_product = [&](std::size_t r) {
    first.get(r, x);
    second.get(r, y);
    return product(x, y);
  };
  double total = 0;
  for (std::size_t r = 0; r < trials; ++r) total += load_product(r);
  Resampled covariances{unbiased(total, static_cast<double>(trials))};
  std::vector<double> sum_x;
  std::vector<double> sum_y;
  for (std::size_t g = 0; g < groups; ++g) {
    sum_x.assign(instants, 0);
    sum_y.assign(instants, 0);
    double squares = total;
    auto rest = static_cast<double>(trials);
    for (std::size_t r = g; r < trials; r += groups, rest -= 1) {
      squares -= load_product(r);
      for (std::size_t i = 0; i < instants; ++i) {
        sum_x[i] += x[i];
        sum_y[i] += y[i];
      }
    }
    // The last term moves the origin to the mean of the remaining trials.
    covariances.push_back(unbiased(squares - product(sum_x, sum_y) / rest, rest));
  }
  return covariances;
}

}  // namespace

std::vector<Estimate> estimate_moments(const MomentShares& shares, std::size_t units, Groups groups) {
  const std::vector<std::size_t>& trials = shares.trials;
  const std::size_t n = shares.means.size();
  const std::size_t group_count = groups.among(trials.size());
  std::vector<Resampled> moments;
  std::vector<Deviations> deviations;
  for (std::size_t a = 0; a < n; ++a) {
    moments.push_back(
        resampled_mean(trials.size(), group_count, [&](std::size_t r) { return shares.means[a][trials[r]]; }));
    deviations.emplace_back(*shares.courses[a], trials);
  }
  std::vector<Resampled> rho;
  for (const auto& [a, b] : variable_pairs(n)) {
    const std::size_t pair = rho.size();
    rho.push_back(resampled_covariance(deviations[a], deviations[b], group_count));
    moments.push_back(
        resampled_mean(trials.size(), group_count, [&](std::size_t r) { return shares.within[pair][trials[r]]; }));
    for (std::size_t i = 0; i <= group_count; ++i) moments.back()[i] += rho.back()[i];
  }
  const std::size_t rho11 = moments.size();
  std::ranges::move(rho, std::back_inserter(moments));
  Resampled ratio;
  for (std::size_t i = 0; i <= group_count; ++i) ratio.push_back(synchrony(moments[n][i], moments[rho11][i], units));
  moments.push_back(std::move(ratio));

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
  for (std::size_t r = 0; r < courses.trials(); ++r) {
    const std::span<const double> course = courses.row(r);
    for (std::size_t i = 0; i < courses.width; ++i) halves[i][r % 2].add(course[i]);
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

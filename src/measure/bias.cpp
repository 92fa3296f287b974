#include "measure/bias.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/random.hpp"
#include "core/text.hpp"

namespace stochres {

bool bias_matters(double bias, const Estimate& estimate) {
  const double size = std::abs(estimate.value);
  return std::abs(bias) > (estimate.error > 1e-12 * size ? std::max(0.5 * estimate.error, 1e-4 * size) : 0.05 * size);
}

void warn_of_minorities(const std::string& key, std::span<const Quantity> outputs, const TrialTable& trials,
                        const Summary& summary, Warnings& warnings) {
  std::vector<std::string> names;
  std::size_t fewest = trials.size();
  for (const Quantity& output : outputs) {
    const auto [value, error, count] = estimate_of(summary, output.name);
    const bool is_fixed = output.dimension.empty() && value == 0 && !(error > 0);  // as a lag that was not sought
    if (count == 0 || is_fixed || 2 * count >= trials.size()) continue;
    names.push_back(output.name);
    fewest = std::min(fewest, count);
  }
  if (names.empty()) return;
  warnings.push_back(
      {key,
       fmt::format("only {} of {} trials define {}, and a minority need not be typical; take a longer time.duration",
                   fewest, trials.size(), join(names))});
}

void warn_of_uneven_bins(const std::string& key, double steps, double tolerable, Warnings& warnings) {
  const double error = std::max(steps - std::floor(steps), std::ceil(steps) - steps) / steps;
  if (error <= tolerable) return;
  warnings.push_back({key, fmt::format("a bin is {:.4g} steps wide and events fall on whole steps, so single bins are "
                                       "off by up to {:.2g}%; make the width of a bin a multiple of time.dt",
                                       steps, 100 * error)});
}

BestColumn::BestColumn(const Field& field, std::size_t columns, Groups groups) : field_(field), groups_(groups) {
  for (std::size_t i = 0; i < columns; ++i) means_.push_back(mean_of(field.column(i)).value);
  best_ = static_cast<std::size_t>(std::ranges::max_element(means_) - means_.begin());
}

bool BestColumn::is_tie() const { return !(means_[best_] > std::ranges::min(means_)); }

std::vector<std::size_t> BestColumn::rivals(double errors) const {
  const std::vector<double> best = field_.column(best_);
  std::vector<std::size_t> near;
  for (std::size_t i = 0; i < means_.size(); ++i) {
    std::vector<double> gaps = field_.column(i);
    std::ranges::transform(best, gaps, gaps.begin(), std::minus{});
    const Estimate gap = mean_of(gaps, groups_);
    if (i == best_ || gap.value <= errors * gap.error) near.push_back(i);
  }
  return near;
}

// Around a smooth peak the gap grows with the square of the distance and its error with the distance. They are equal at
// twice the standard error of the location. The grid adds that of a uniform distribution.
double BestColumn::index_error() const {
  if (field_.values.size() < 2 * field_.width) return undefined;
  const std::vector<std::size_t> near = rivals(1);
  const double reach = static_cast<double>(std::max(best_ - near.front(), near.back() - best_));
  return std::sqrt(reach * reach / 4 + 1.0 / 12);
}

// A bootstrap: random signs on the groups' deviations give noise with the covariance of the means.
double BestColumn::selection_bias(const Field& scored) const {
  constexpr std::size_t draws = 128;
  const std::size_t trials = scored.values.size() / scored.width;
  const auto deviations_of = [&](const std::vector<double>& values) {
    const Estimate mean = mean_of(values);
    std::vector<double> sums(groups_.among(trials));
    for (std::size_t trial = 0; trial < trials; ++trial) {
      if (!std::isnan(values[trial]))
        sums[trial % sums.size()] += (values[trial] - mean.value) / static_cast<double>(mean.count);
    }
    return sums;
  };
  const std::vector<std::size_t> near = rivals(4);
  std::vector<std::vector<double>> deviations;
  deviations.reserve(near.size());
  for (const std::size_t column : near) deviations.push_back(deviations_of(field_.column(column)));

  Random random(Purpose::resampling, 0);
  std::vector<double> signs(groups_.among(trials));
  const auto noise = [&](const std::vector<double>& sums) {
    return std::inner_product(signs.begin(), signs.end(), sums.begin(), 0.0);
  };
  std::vector<double> drawn(near.size());
  double sum = 0;
  for (std::size_t draw = 0; draw < draws; ++draw) {
    // Each draw comes with its opposite, so that a choice that never changes gives exactly 0.
    for (double& sign : signs) sign = draw % 2 == 1 ? -sign : (random.next() >> 31U != 0 ? 1 : -1);
    for (std::size_t i = 0; i < near.size(); ++i) drawn[i] = means_[near[i]] + noise(deviations[i]);
    sum += noise(deviations_of(scored.column(near[std::ranges::max_element(drawn) - drawn.begin()])));
  }
  return sum / draws;
}

}  // namespace stochres

#include "measure/bias.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bitset>
#include <cmath>
#include <numeric>
#include <optional>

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
  if (field_.trials() < 2) return undefined;
  const std::vector<std::size_t> near = rivals(1);
  const double reach = static_cast<double>(std::max(best_ - near.front(), near.back() - best_));
  return std::sqrt(reach * reach / 4 + 1.0 / 12);
}

// A bootstrap: random signs on the groups' deviations give noise with the covariance of the means.
double BestColumn::selection_bias(const Field& scored) const {
  // Each draw comes with its opposite, so that a choice that never changes gives exactly 0.
  constexpr std::size_t pairs = 64;
  const std::size_t trials = scored.trials();
  const auto deviations_of = [&](const std::vector<double>& values) {
    const Estimate mean = mean_of(values);
    std::vector<double> sums(groups_.among(trials));
    for (std::size_t trial = 0; trial < trials; ++trial) {
      if (!std::isnan(values[trial]))
        sums[trial % sums.size()] += (values[trial] - mean.value) / static_cast<double>(mean.count);
    }
    return sums;
  };
  Random random(Purpose::resampling, 0);
  std::vector<std::bitset<pairs>> signs(groups_.among(trials));
  for (std::size_t pair = 0; pair < pairs; ++pair) {
    for (std::bitset<pairs>& of_group : signs) of_group[pair] = random.next() >> 31U != 0;
  }
  const auto noise = [&](const Field& field, std::size_t column) {
    const std::vector<double> deviations = deviations_of(field.column(column));
    std::array<double, 2 * pairs> sums{};
    for (std::size_t group = 0; group < signs.size(); ++group) {
      for (std::size_t pair = 0; pair < pairs; ++pair)
        sums[2 * pair] += (signs[group][pair] ? 1 : -1) * deviations[group];
    }
    for (std::size_t pair = 0; pair < pairs; ++pair) sums[2 * pair + 1] = -sums[2 * pair];
    return sums;
  };

  // One column at a time, since all of them need not fit into memory.
  const std::vector<std::size_t> near = rivals(4);
  std::array<double, 2 * pairs> highest{};
  std::array<double, 2 * pairs> inflations{};
  for (const std::size_t column : near) {
    const auto drawn = noise(field_, column);
    std::optional<std::array<double, 2 * pairs>> of_scored;
    for (std::size_t draw = 0; draw < drawn.size(); ++draw) {
      if (column != near.front() && !(highest[draw] < means_[column] + drawn[draw])) continue;
      if (!of_scored) of_scored = noise(scored, column);
      highest[draw] = means_[column] + drawn[draw];
      inflations[draw] = (*of_scored)[draw];
    }
  }
  return std::accumulate(inflations.begin(), inflations.end(), 0.0) / inflations.size();
}

}  // namespace stochres

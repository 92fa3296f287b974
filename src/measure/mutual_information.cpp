#include "measure/mutual_information.hpp"

#include <algorithm>
#include <cmath>

namespace stochres {
namespace {

/// Rounding may leave a little below 0.
double x_log_x(double x) { return x > 0 ? x * std::log2(x) : 0; }

/// Weights in the cells of a square table, with its margins.
struct JointWeights {
  explicit JointWeights(std::size_t bins) : cells(bins * bins), margins(2 * bins) {}

  void add(std::span<const double> shares) {
    const std::size_t bins = margins.size() / 2;
    for (std::size_t row = 0, cell = 0; row < bins; ++row) {
      for (std::size_t column = 0; column < bins; ++column, ++cell) {
        cells[cell] += shares[cell];
        margins[row] += shares[cell];
        margins[bins + column] += shares[cell];
      }
    }
    trials += 1;
  }

  std::vector<double> cells;
  std::vector<double> margins;  ///< of the rows, and then of the columns
  double trials = 0;
};

/// By how much the sum of x log x over `all` falls without `part`.
double loss_without(std::span<const double> all, std::span<const double> part) {
  double loss = 0;
  for (std::size_t i = 0; i < all.size(); ++i) loss += part[i] > 0 ? x_log_x(all[i]) - x_log_x(all[i] - part[i]) : 0;
  return loss;
}

}  // namespace

MutualInformation::MutualInformation(const Field& shares, std::size_t bins, Groups groups) {
  const auto weights_of = [&](std::size_t first, std::size_t stride) {
    JointWeights weights(bins);
    for (std::size_t trial = first; trial < shares.trials(); trial += stride) {
      if (const std::span<const double> row = shares.row(trial); !std::isnan(row.front())) weights.add(row);
    }
    return weights;
  };
  const JointWeights all = weights_of(0, 1);
  if (all.trials == 0) return;
  for (std::size_t i = 0; i < all.margins.size(); ++i) {
    used_bins[i / bins] += all.margins[i] > 0 ? 1 : 0;
    fullest_bin[i / bins] = std::max(fullest_bin[i / bins], all.margins[i] / all.trials);
  }
  const auto terms_of = [&](const JointWeights& part) {
    return loss_without(all.cells, part.cells) - loss_without(all.margins, part.margins);
  };
  const double terms = terms_of(all);
  estimate = {.value = terms / all.trials + std::log2(all.trials), .count = static_cast<std::size_t>(all.trials)};

  std::vector<double> left_out;
  double bias = 0;
  const std::size_t count = groups.among(shares.trials());
  for (std::size_t group = 0; group < count; ++group) {
    const JointWeights own = weights_of(group, count);
    const double rest = all.trials - own.trials;
    if (own.trials == 0 || rest == 0) continue;
    left_out.push_back((terms - terms_of(own)) / rest + std::log2(rest));
    bias += rest / all.trials * (left_out.back() - estimate.value);
    for (std::size_t cell = 0; cell < own.cells.size(); ++cell)
      residual_bias += own.cells[cell] == all.cells[cell] ? 0.5 * own.cells[cell] / all.trials : 0;
  }
  if (left_out.empty()) return;
  estimate.value -= bias;
  estimate.error = jackknife_error(left_out);
}

}  // namespace stochres

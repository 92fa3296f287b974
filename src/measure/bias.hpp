// When an output is not to be trusted as far as its standard error says.
#pragma once

#include <span>

#include "core/error.hpp"
#include "core/schema.hpp"
#include "core/trials.hpp"

namespace stochres {

/// Whether a bias of this size would keep two standard errors from covering the truth nine times in ten. Without an
/// error, as for one trial or no noise, it must pass 5% of the value.
bool bias_matters(double bias, const Estimate& estimate);

/// For the outputs that are undefined in most trials.
void warn_of_minorities(const std::string& key, std::span<const Quantity> outputs, const TrialTable& trials,
                        const Summary& summary, Warnings& warnings);

/// For bins of `steps` steps, if they hold unequal numbers of steps that differ from that by more than the share
/// `tolerable`.
void warn_of_uneven_bins(const std::string& key, double steps, double tolerable, Warnings& warnings);

/// The column of a field with the largest mean over the trials, among the first `columns`.
class BestColumn {
 public:
  BestColumn(const Field& field, std::size_t columns, Groups groups);

  [[nodiscard]] std::size_t index() const { return best_; }
  /// Whether all columns have the same mean, as without events.
  [[nodiscard]] bool is_tie() const;
  /// The standard error of the index.
  [[nodiscard]] double index_error() const;
  /// By how much the choice inflates the mean of `scored` in that column.
  [[nodiscard]] double selection_bias(const Field& scored) const;

 private:
  /// The columns whose means lie within so many standard errors of the best, itself included.
  [[nodiscard]] std::vector<std::size_t> rivals(double errors) const;

  const Field& field_;
  Groups groups_;
  std::vector<double> means_;
  std::size_t best_ = 0;
};

}  // namespace stochres

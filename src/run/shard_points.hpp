// How a job array divides a study.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "adaptive/sampler.hpp"
#include "checkpoint/manifest.hpp"
#include "store/result_group.hpp"

namespace stochres {

/// From "I/COUNT". Throws InputError.
Shard parse_shard(std::string_view text);
/// "shard 2/8", or "the whole study".
std::string shard_text(Shard shard);

/// The trials of a study that fall to one shard; where work is decided in rounds, whole lines. The study must outlive
/// it.
class ShardPoints {
 public:
  ShardPoints(const Study& study, Shard shard);

  [[nodiscard]] const Study& study() const { return *study_; }
  [[nodiscard]] Shard shard() const { return shard_; }
  /// The number of points that have trials here.
  [[nodiscard]] std::size_t size() const { return shard_.count == 1 ? study_->size() : points_.size(); }
  [[nodiscard]] ListedPoint point(std::size_t index) const;
  /// The shard must outlive it.
  [[nodiscard]] ResultGroup result_group() const;

  /// Rising. Empty for a study without rounds.
  [[nodiscard]] const std::vector<std::size_t>& lines() const { return lines_; }
  /// Gives the points the trials that the rounds came to. Until then they have those of the first round.
  void settle(std::vector<LineOutcome> outcomes);
  [[nodiscard]] const std::vector<LineOutcome>& outcomes() const { return outcomes_; }

 private:
  const Study* study_;
  Shard shard_;
  std::vector<std::size_t> points_;  ///< of the study; unused for a whole one
  std::vector<std::size_t> lines_;
  std::vector<LineOutcome> outcomes_;  ///< for each line
  std::vector<std::size_t> trials_;    ///< for each point of the study, once settled
};

/// The trials of one point that fall to a shard. `row` is the length of the last axis.
TrialRange shard_trials(Shard shard, std::size_t point, std::size_t points, std::size_t row, std::size_t trials);

}  // namespace stochres

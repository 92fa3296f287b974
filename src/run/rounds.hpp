// The rounds of all lines of a shard, on rank 0. Each line goes on as soon as its own round is complete.
#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "adaptive/sampler.hpp"
#include "run/remaining_work.hpp"

namespace stochres {

class Rounds final : private TrialStore {
 public:
  /// Both must outlive it.
  Rounds(const ShardPoints& shard_points, const CheckpointIndex& checkpoint_index)
      : shard_points_(&shard_points), checkpoint_index_(&checkpoint_index) {}

  /// Repeats the decisions that the index allows, and adds what they ask for to `remaining`. False after a stop.
  bool begin(RemainingWork& remaining, const StopCheck& stop);
  /// For trials that the index has been told of. If they complete a round, the next one is added to `remaining`.
  void accept(const Receipt& receipt, RemainingWork& remaining);

  /// For each line of the shard, once no trial is left.
  [[nodiscard]] const std::vector<LineOutcome>& outcomes() const { return outcomes_; }

 private:
  struct OpenLine {
    AdaptiveSampler sampler;
    std::size_t awaited = 0;  ///< trials
    double reserve = 0;       ///< the cost that progress allows for rounds to come
  };

  void advance(std::size_t index, RemainingWork& remaining);

  [[nodiscard]] std::unique_ptr<Experiment> experiment(const Coordinates& coordinates) const override;
  [[nodiscard]] bool holds(const TrialRequest& request) const override;
  void read(const Coordinates& coordinates, TrialTable& trials) const override;
  [[nodiscard]] std::string spill_folder() const override { return checkpoint_index_->folder(); }

  const ShardPoints* shard_points_;
  const CheckpointIndex* checkpoint_index_;
  std::unordered_map<std::size_t, OpenLine> open_;
  std::unordered_map<std::uint64_t, std::size_t> line_of_key_;
  std::vector<LineOutcome> outcomes_;
};

}  // namespace stochres

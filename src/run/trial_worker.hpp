#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "checkpoint/checkpoint_index.hpp"
#include "checkpoint/journal.hpp"
#include "core/stopwatch.hpp"
#include "parallel/scheduler.hpp"
#include "run/backlog.hpp"

namespace stochres {

/// Computes batches into this rank's journal, and saves its trials in flight at intervals.
class TrialWorker final : public Worker {
 public:
  /// `is_read_at_once`: another rank reads the trials of each task when it gets the receipt.
  TrialWorker(const Study& study, const CheckpointIndex& checkpoint_index, Journal& journal, double checkpoint_every,
              bool is_read_at_once);

  void begin(const Bytes& order) override;
  std::optional<Bytes> advance() override;
  [[nodiscard]] double progress() const override;
  void rest() override;
  void close() override;

  [[nodiscard]] double unit_steps() const { return unit_steps_; }
  [[nodiscard]] double checkpoint_seconds() const { return checkpoint_seconds_; }

 private:
  void start_batch();
  void advance_batch();
  void finish_batch();
  void drop_batch();
  /// The part of the running batch's cost that is done, from 0 to 1.
  [[nodiscard]] double batch_done() const;
  std::vector<RowCount> flush_records(std::size_t slot);
  void save();

  const Study& study_;
  const CheckpointIndex& checkpoint_index_;
  Journal& journal_;
  Schema schema_;
  double checkpoint_every_;
  bool is_read_at_once_;

  std::vector<BatchSpec> task_;
  std::size_t current_ = 0;
  std::vector<std::unique_ptr<Experiment>> experiments_;  ///< for each point of the running batch
  std::vector<std::unique_ptr<RecordSink>> sinks_;        ///< for each of its slots; null if that is not recorded
  std::unique_ptr<TrialBatch> batch_;
  double start_ = 0;  ///< its progress when it began
  std::vector<Receipt> receipts_;
  double task_cost_ = 0;
  double finished_cost_ = 0;
  bool has_unsaved_work_ = false;
  Stopwatch since_save_;
  double unit_steps_ = 0;
  double checkpoint_seconds_ = 0;
};

}  // namespace stochres

#pragma once

#include <optional>
#include <vector>

#include "core/stopwatch.hpp"
#include "parallel/scheduler.hpp"
#include "run/bundle_run.hpp"

namespace stochres {

/// Computes batches into this rank's journal, and saves its trials in flight now and then, without a word to the
/// others.
class TrialWorker final : public Worker {
 public:
  /// `is_read_at_once`: another rank reads the trials of each task when it gets the receipt.
  TrialWorker(Workplace place, double checkpoint_every, bool is_read_at_once);

  void begin(const Bytes& order) override;
  std::optional<Bytes> advance() override;
  [[nodiscard]] double progress() const override;
  void rest() override;
  void close() override;

  [[nodiscard]] double unit_steps() const { return unit_steps_; }
  [[nodiscard]] double checkpoint_seconds() const { return checkpoint_seconds_; }

 private:
  void advance_batch();
  void save();

  Workplace place_;
  double checkpoint_every_;
  bool is_read_at_once_;
  std::vector<BatchSpec> batches_;
  std::size_t current_ = 0;
  std::optional<BundleRun> run_;
  std::vector<Receipt> receipts_;
  double task_cost_ = 0;
  double finished_cost_ = 0;
  bool has_unsaved_work_ = false;
  Stopwatch since_save_;
  double unit_steps_ = 0;
  double checkpoint_seconds_ = 0;
};

}  // namespace stochres

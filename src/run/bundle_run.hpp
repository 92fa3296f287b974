#pragma once

#include <memory>
#include <vector>

#include "checkpoint/checkpoint_index.hpp"
#include "checkpoint/journal.hpp"
#include "run/backlog.hpp"

namespace stochres {

/// What a rank needs to compute trials and to keep them.
struct Workplace {
  const Study& study;
  const CheckpointIndex& checkpoint_index;
  Journal& journal;
  Schema schema;
};

/// The TrialBatch of one batch, with the experiments and sinks that it refers to.
class BundleRun {
 public:
  BundleRun(const Workplace& place, const BatchSpec& batch);

  bool advance() { return run_->advance(); }
  /// The part of the batch's cost that is done, from 0 to 1.
  [[nodiscard]] double done() const { return start_ < 1 ? (run_->progress() - start_) / (1 - start_) : 1; }

  std::vector<SavedTrial> save();
  /// Logs the trials, once advance() has returned true.
  void finish(std::vector<Receipt>& receipts);

 private:
  Trial prepare(const Block& block, std::size_t trial);
  std::vector<RowCount> flush(std::size_t slot);

  const Workplace& place_;
  const BatchSpec& batch_;
  std::vector<std::unique_ptr<Experiment>> experiments_;  ///< for each block
  std::vector<std::unique_ptr<RecordSink>> sinks_;        ///< for each trial; null if it is not recorded
  std::unique_ptr<TrialBatch> run_;
  double start_ = 0;
};

}  // namespace stochres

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
  const Ledger& ledger;
  Journal& journal;
  Schema schema;
};

/// The Run of one bundle, with the experiments and sinks that it refers to.
class BundleRun {
 public:
  BundleRun(const Workplace& place, const Bundle& bundle);

  bool advance() { return run_->advance(); }
  /// The part of the bundle's cost that is done, from 0 to 1.
  [[nodiscard]] double done() const { return start_ < 1 ? (run_->progress() - start_) / (1 - start_) : 1; }

  std::vector<SavedJob> save();
  /// Logs the trials, once advance() has returned true.
  void finish(std::vector<Receipt>& receipts);

 private:
  Job prepare(const Block& block, std::size_t trial);
  std::vector<RowCount> flush(std::size_t job);

  const Workplace& place_;
  const Bundle& bundle_;
  std::vector<std::unique_ptr<Experiment>> experiments_;  ///< for each block
  std::vector<std::unique_ptr<Recorder>> recorders_;      ///< for each job; null if it is not recorded
  std::unique_ptr<Run> run_;
  double start_ = 0;
};

}  // namespace stochres

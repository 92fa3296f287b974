#include "run/bundle_run.hpp"

#include <algorithm>
#include <iterator>

namespace stochres {

BundleRun::BundleRun(const Workplace& place, const BatchSpec& batch) : place_(place), batch_(batch) {
  std::vector<Trial> jobs;
  for (const Block& block : batch.blocks) {
    experiments_.push_back(place.study.experiment(block.coordinates));
    for (std::size_t trial = block.trials.first; trial < block.trials.end(); ++trial) {
      jobs.push_back(prepare(block, trial));
    }
  }
  run_ = experiments_.front()->start(std::move(jobs));
  start_ = run_->progress();
}

Trial BundleRun::prepare(const Block& block, std::size_t trial) {
  SavedTrial saved = batch_.is_saved ? place_.checkpoint_index.saved(block.key, trial) : SavedTrial{};
  const bool is_recorded = std::ranges::binary_search(place_.schema.recorded, trial);
  sinks_.push_back(is_recorded ? std::make_unique<RecordSink>(place_.journal, block.key, trial, saved.rows) : nullptr);
  return {experiments_.back().get(), trial, sinks_.back().get(), std::move(saved.state)};
}

std::vector<RowCount> BundleRun::flush(std::size_t slot) {
  return sinks_[slot] ? sinks_[slot]->flush() : std::vector<RowCount>{};
}

std::vector<SavedTrial> BundleRun::save() {
  std::vector<SavedTrial> saved;
  for (const Block& block : batch_.blocks) {
    for (std::size_t trial = block.trials.first; trial < block.trials.end(); ++trial) {
      const std::size_t slot = saved.size();
      Bytes state = run_->save(slot);
      saved.push_back({block.key, trial, run_->progress(), std::move(state), flush(slot)});
    }
  }
  return saved;
}

void BundleRun::finish(std::vector<Receipt>& receipts) {
  std::size_t slot = 0;
  for (std::size_t index = 0; index < batch_.blocks.size(); ++index) {
    const Block& block = batch_.blocks[index];
    TrialTable trials = experiments_[index]->blank_trials(place_.schema, block.trials.first, block.trials.count);
    std::vector<RowCount> rows;
    for (std::size_t row = 0; row < trials.size(); ++row, ++slot) {
      run_->finish(slot, {trials, row});
      std::ranges::move(flush(slot), std::back_inserter(rows));
    }
    receipts.push_back(place_.journal.finish(block.key, trials, rows));
  }
}

}  // namespace stochres

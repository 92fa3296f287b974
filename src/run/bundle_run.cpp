#include "run/bundle_run.hpp"

#include <algorithm>
#include <iterator>

namespace stochres {

BundleRun::BundleRun(const Workplace& place, const Bundle& bundle) : place_(place), bundle_(bundle) {
  std::vector<Job> jobs;
  for (const Block& block : bundle.blocks) {
    experiments_.push_back(place.study.experiment(block.coordinates));
    for (std::size_t trial = block.trials.first; trial < block.trials.end(); ++trial) {
      jobs.push_back(prepare(block, trial));
    }
  }
  run_ = experiments_.front()->start(std::move(jobs));
  start_ = run_->progress();
}

Job BundleRun::prepare(const Block& block, std::size_t trial) {
  SavedJob saved = bundle_.is_saved ? place_.ledger.saved(block.key, trial) : SavedJob{};
  const bool is_recorded = std::ranges::binary_search(place_.schema.recorded, trial);
  recorders_.push_back(is_recorded ? std::make_unique<Recorder>(place_.journal, block.key, trial, saved.rows)
                                   : nullptr);
  return {experiments_.back().get(), trial, recorders_.back().get(), std::move(saved.state)};
}

std::vector<RowCount> BundleRun::flush(std::size_t job) {
  return recorders_[job] ? recorders_[job]->flush() : std::vector<RowCount>{};
}

std::vector<SavedJob> BundleRun::save() {
  std::vector<SavedJob> saved;
  for (const Block& block : bundle_.blocks) {
    for (std::size_t trial = block.trials.first; trial < block.trials.end(); ++trial) {
      const std::size_t job = saved.size();
      Bytes state = run_->save(job);
      saved.push_back({block.key, trial, run_->progress(), std::move(state), flush(job)});
    }
  }
  return saved;
}

void BundleRun::finish(std::vector<Receipt>& receipts) {
  std::size_t job = 0;
  for (std::size_t index = 0; index < bundle_.blocks.size(); ++index) {
    const Block& block = bundle_.blocks[index];
    Trials trials = experiments_[index]->blank_trials(place_.schema, block.trials.first, block.trials.count);
    std::vector<RowCount> rows;
    for (std::size_t row = 0; row < trials.size(); ++row, ++job) {
      run_->finish(job, {trials, row});
      std::ranges::move(flush(job), std::back_inserter(rows));
    }
    receipts.push_back(place_.journal.finish(block.key, trials, rows));
  }
}

}  // namespace stochres

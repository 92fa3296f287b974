#include "run/trial_worker.hpp"

#include <algorithm>
#include <iterator>

#include "parallel/roll_call.hpp"

namespace stochres {

TrialWorker::TrialWorker(const Study& study, const CheckpointIndex& checkpoint_index, Journal& journal,
                         double checkpoint_every, bool is_read_at_once)
    : study_(study),
      checkpoint_index_(checkpoint_index),
      journal_(journal),
      schema_(study.experiment(study.coordinates(0))->schema()),
      checkpoint_every_(checkpoint_every),
      is_read_at_once_(is_read_at_once) {}

void TrialWorker::begin(const Bytes& order) {
  task_ = from_bytes<std::vector<BatchSpec>>(order);
  current_ = 0;
  receipts_.clear();
  task_cost_ = finished_cost_ = 0;
  for (const BatchSpec& batch : task_) task_cost_ += batch.cost;
}

std::optional<Bytes> TrialWorker::advance() {
  try {
    advance_batch();
    rest();
  } catch (...) {
    drop_batch();  // it may have stopped in the middle of a step, and must not replace the last good snapshot
    throw;
  }
  if (current_ < task_.size()) return {};
  if (is_read_at_once_) save();
  return to_bytes(receipts_);
}

void TrialWorker::start_batch() {
  std::optional<SlowCall> slow;
  if (task_[current_].cost > 1) slow.emplace();  // a large graph takes long to draw
  std::vector<Trial> trials;
  for (const PendingTrials& point : task_[current_].points) {
    const Experiment* experiment = experiments_.emplace_back(study_.experiment(point.coordinates)).get();
    for (std::size_t number = point.trials.first; number < point.trials.end(); ++number) {
      SavedTrial saved = point.is_saved ? checkpoint_index_.saved(point.key, number) : SavedTrial{};
      const bool is_recorded = std::ranges::binary_search(schema_.recorded, number);
      sinks_.push_back(is_recorded ? std::make_unique<RecordSink>(journal_, point.key, number, saved.rows) : nullptr);
      trials.push_back({experiment, number, sinks_.back().get(), std::move(saved.state), saved.state_version});
    }
  }
  batch_ = experiments_.front()->start(std::move(trials));
  start_ = batch_->progress();
}

void TrialWorker::advance_batch() {
  if (!batch_) start_batch();
  has_unsaved_work_ = true;
  if (!batch_->advance()) return;
  finish_batch();
  drop_batch();
  finished_cost_ += task_[current_].cost;
  unit_steps_ += task_[current_].unit_steps;
  ++current_;
}

void TrialWorker::finish_batch() {
  std::size_t slot = 0;
  auto experiment = experiments_.begin();
  for (const PendingTrials& point : task_[current_].points) {
    TrialTable table = (*experiment++)->blank_trials(schema_, point.trials.first, point.trials.count);
    std::vector<RowCount> rows;
    for (std::size_t row = 0; row < table.size(); ++row, ++slot) {
      batch_->finish(slot, {table, row});
      std::ranges::move(flush_records(slot), std::back_inserter(rows));
    }
    receipts_.push_back(journal_.finish(point.key, table, rows));
  }
}

void TrialWorker::drop_batch() {
  batch_.reset();
  sinks_.clear();
  experiments_.clear();
}

std::vector<RowCount> TrialWorker::flush_records(std::size_t slot) {
  return sinks_[slot] ? sinks_[slot]->flush() : std::vector<RowCount>{};
}

double TrialWorker::batch_done() const { return start_ < 1 ? (batch_->progress() - start_) / (1 - start_) : 1; }

double TrialWorker::progress() const {
  return (finished_cost_ + (batch_ ? batch_done() * task_[current_].cost : 0)) / task_cost_;
}

void TrialWorker::rest() {
  if (since_save_.seconds() >= checkpoint_every_) save();
}

void TrialWorker::close() {
  if (batch_) unit_steps_ += batch_done() * task_[current_].unit_steps;
  save();
}

void TrialWorker::save() {
  if (!has_unsaved_work_) return;
  const SlowCall slow;
  since_save_.lap();
  if (batch_) {
    std::vector<SavedTrial> saved;
    for (const PendingTrials& point : task_[current_].points) {
      for (std::size_t number = point.trials.first; number < point.trials.end(); ++number) {
        const std::size_t slot = saved.size();
        Bytes state = batch_->save(slot);
        saved.push_back(
            {point.key, number, batch_->progress(), std::move(state), flush_records(slot), latest_state_version});
      }
    }
    journal_.save(saved);
  } else {
    journal_.sync();
  }
  has_unsaved_work_ = false;
  checkpoint_seconds_ += since_save_.lap();
}

}  // namespace stochres

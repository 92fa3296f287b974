#include "run/trial_worker.hpp"

namespace stochres {

TrialWorker::TrialWorker(Workplace place, double checkpoint_every, bool is_read_at_once)
    : place_(std::move(place)), checkpoint_every_(checkpoint_every), is_read_at_once_(is_read_at_once) {}

void TrialWorker::begin(const Bytes& order) {
  batches_ = from_bytes<std::vector<BatchSpec>>(order);
  current_ = 0;
  receipts_.clear();
  task_cost_ = finished_cost_ = 0;
  for (const BatchSpec& batch : batches_) task_cost_ += batch.cost;
}

std::optional<Bytes> TrialWorker::advance() {
  try {
    advance_batch();
    rest();
  } catch (...) {
    run_.reset();  // it may have stopped in the middle of a step, and must not replace the last good snapshot
    throw;
  }
  if (current_ < batches_.size()) return {};
  if (is_read_at_once_) save();
  return to_bytes(receipts_);
}

void TrialWorker::advance_batch() {
  const BatchSpec& batch = batches_[current_];
  if (!run_) run_.emplace(place_, batch);
  has_unsaved_work_ = true;
  if (!run_->advance()) return;
  run_->finish(receipts_);
  run_.reset();
  finished_cost_ += batch.cost;
  unit_steps_ += batch.unit_steps;
  ++current_;
}

double TrialWorker::progress() const {
  return (finished_cost_ + (run_ ? run_->done() * batches_[current_].cost : 0)) / task_cost_;
}

void TrialWorker::rest() {
  if (since_save_.seconds() >= checkpoint_every_) save();
}

void TrialWorker::close() {
  if (run_) unit_steps_ += run_->done() * batches_[current_].unit_steps;
  save();
}

void TrialWorker::save() {
  if (!has_unsaved_work_) return;
  since_save_.lap();
  if (run_) {
    place_.journal.save(run_->save());
  } else {
    place_.journal.sync();
  }
  has_unsaved_work_ = false;
  checkpoint_seconds_ += since_save_.lap();
}

}  // namespace stochres

#include "parallel/worker_queue.hpp"

#include "parallel/stop_signal.hpp"

namespace stochres {
namespace {

constexpr double lead_seconds = 0.01;  ///< several slices of the master, which answers between them

}  // namespace

void WorkerQueue::push(Bytes order) {
  waiting_.push_back(std::move(order));
  has_asked_ = false;
}

bool WorkerQueue::asks() {
  if (has_asked_ || !waiting_.empty()) return false;
  const double done = progress();
  has_asked_ = !is_busy_ || task_watch_.seconds() * (1 - done) < lead_seconds * done;
  return has_asked_;
}

std::optional<Bytes> WorkerQueue::work() {
  std::optional<Bytes> receipt;
  const bool is_idle = !is_busy_ && waiting_.empty();
  const Stopwatch watch;
  guard([&] {
    if (is_idle) {
      worker_.rest();
    } else {
      receipt = advance();
    }
  });
  totals_.busy_seconds += watch.seconds();
  if (is_idle) {
    pause_();
  } else {
    wake();
  }
  return receipt;
}

std::optional<Bytes> WorkerQueue::advance() {
  if (!is_busy_) {
    task_watch_.lap();
    worker_.begin(waiting_.front());
    waiting_.pop_front();
  }
  is_busy_ = false;  // a worker that throws is not asked for its progress again
  std::optional<Bytes> receipt = worker_.advance();
  is_busy_ = !receipt;
  if (receipt) ++totals_.tasks;
  return receipt;
}

void WorkerQueue::close() {
  const Stopwatch watch;
  guard([&] { worker_.close(); });
  totals_.busy_seconds += watch.seconds();
}

bool WorkerQueue::must_halt() const { return error_ || stop_signal() != 0; }

WorkTotals WorkerQueue::conclude(const World& world, bool has_work_left) const {
  world.together([&] {
    if (error_) std::rethrow_exception(error_);
  });
  WorkTotals totals = totals_;
  totals.is_complete = !world.any(has_work_left);
  return totals;
}

}  // namespace stochres

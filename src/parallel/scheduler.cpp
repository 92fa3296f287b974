#include "parallel/scheduler.hpp"

#include <algorithm>
#include <deque>

#include "parallel/mailbox.hpp"
#include "parallel/roll_call.hpp"
#include "parallel/worker_queue.hpp"

namespace stochres {
namespace {

/// The master's account of the tasks that it has handed out.
class Loads {
 public:
  explicit Loads(int ranks) : ranks_(ranks) {}

  void add(int rank, double cost) {
    ranks_[rank].costs.push_back(cost);
    given_ += cost;
    ++open_;
  }
  /// `fraction` is of the rank's oldest task.
  void note(int rank, double fraction) {
    Load& load = ranks_[rank];
    done_ += load.costs.front() * (fraction - load.fraction);
    load.fraction = fraction;
  }
  void complete(int rank) {
    note(rank, 1);
    ranks_[rank].costs.pop_front();
    ranks_[rank].fraction = 0;
    --open_;
  }

  [[nodiscard]] bool is_empty() const { return open_ == 0; }
  [[nodiscard]] double done() const { return done_; }
  [[nodiscard]] double underway() const { return std::max(0.0, given_ - done_); }

 private:
  struct Load {
    std::deque<double> costs;
    double fraction = 0;
  };
  std::vector<Load> ranks_;
  double given_ = 0;
  double done_ = 0;
  std::size_t open_ = 0;
};

class Master {
 public:
  Master(const World& world, Planner& planner, WorkerQueue& queue)
      : ranks_(world.size()), mailbox_(world), planner_(planner), queue_(queue), loads_(ranks_) {}

  /// Returns whether all work is done.
  bool run() {
    bool is_complete = false;
    while (!is_complete && !is_halted_ && !queue_.must_halt()) queue_.guard([&] { is_complete = turn(); });
    if (!is_complete) cut_time_limit();
    dismiss();
    return is_complete;
  }

 private:
  bool turn() {
    // The bound keeps a flood of messages from hiding a stop.
    for (int count = 0; count < 4 * ranks_; ++count) {
      const std::optional<Message> message = mailbox_.receive();
      if (!message) break;
      read(*message);
      hand_out();
      queue_.wake();
    }
    if (queue_.asks()) wanting_.push_back(0);
    hand_out();
    if (loads_.is_empty()) return true;
    if (const std::optional<Bytes> receipt = queue_.work()) read({0, Subject::receipt, *receipt});
    if (queue_.is_busy()) loads_.note(0, queue_.progress());
    if (!planner_.watch(loads_.done())) is_halted_ = true;
    answer_roll_call();
    return false;
  }

  void read(const Message& message) {
    switch (message.subject) {
      case Subject::want: wanting_.push_back(message.sender); break;
      case Subject::progress: loads_.note(message.sender, from_bytes<double>(message.body)); break;
      case Subject::receipt:
        loads_.complete(message.sender);
        planner_.accept(message.body);
        break;
      default: is_halted_ = true;
    }
  }

  void hand_out() {
    for (; !wanting_.empty(); wanting_.pop_front()) {
      std::optional<Task> task = planner_.next(loads_.underway());
      if (!task) return;
      const int rank = wanting_.front();
      loads_.add(rank, task->cost);
      if (rank == 0) {
        queue_.push(std::move(task->order));
      } else {
        mailbox_.send(rank, Subject::task, std::move(task->order));
      }
    }
  }

  void dismiss() {
    for (int rank = 1; rank < ranks_; ++rank) mailbox_.send(rank, Subject::end);
    queue_.close();
    const Pause pause;
    for (int present = ranks_ - 1; present > 0;) {
      const std::optional<Message> message = mailbox_.receive();
      if (!message) {
        answer_roll_call();
        pause();
      } else if (message->subject == Subject::bye) {
        --present;
      } else {
        queue_.guard([&] { read(*message); });
      }
    }
  }

  int ranks_;
  Mailbox mailbox_;
  Planner& planner_;
  WorkerQueue& queue_;
  Loads loads_;
  std::deque<int> wanting_;
  bool is_halted_ = false;
};

/// Works until the master ends the schedule (true) or this rank must halt (false).
bool serve(Mailbox& mailbox, WorkerQueue& queue, int ranks) {
  const double report_seconds = std::max(0.1, 1e-3 * ranks);  // at most 1,000 reports a second in all
  Stopwatch since_report;
  for (; !queue.must_halt() && !has_missed_the_stop(); answer_roll_call()) {
    if (queue.asks()) mailbox.send(0, Subject::want);
    if (std::optional<Message> message = mailbox.receive()) {
      if (message->subject == Subject::end) return true;
      queue.push(std::move(message->body));
    }
    if (std::optional<Bytes> receipt = queue.work()) {
      mailbox.send(0, Subject::receipt, std::move(*receipt));
      since_report.lap();
    } else if (queue.is_busy() && since_report.seconds() > report_seconds) {
      mailbox.send(0, Subject::progress, to_bytes(queue.progress()));
      since_report.lap();
    }
  }
  return false;
}

void follow(const World& world, WorkerQueue& queue) {
  Mailbox mailbox(world);
  bool has_ended = serve(mailbox, queue, world.size());
  if (!has_ended) mailbox.send(0, Subject::halt);
  queue.close();
  for (const Pause pause; !has_ended; pause()) {
    const std::optional<Message> message = mailbox.receive();
    answer_roll_call();
    has_ended = message && message->subject == Subject::end;
  }
  mailbox.send(0, Subject::bye);
}

}  // namespace

WorkTotals schedule(const World& world, Planner* planner, Worker& worker) {
  const BriskPhase brisk;
  WorkerQueue queue(worker);
  bool has_work_left = false;
  if (world.is_master()) {
    has_work_left = !Master(world, *planner, queue).run();
  } else {
    follow(world, queue);
  }
  return queue.conclude(world, has_work_left);
}

}  // namespace stochres

// Finds ranks that have stalled, and ends a launch that they would keep past its time limit.
// Each rank gives signs of life to rank 0, and rank 0 to a deputy, on another host if there is one. They come from the
// main thread, wherever it works or waits, so a rank that hangs on a disk falls silent as one does that is frozen.
#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/options.hpp"
#include "core/stopwatch.hpp"
#include "parallel/mailbox.hpp"

namespace stochres {

struct StalledRank {
  int rank = 0;
  std::string host;
  double seconds = 0;  ///< of silence
};

/// A process has at most one. Without it, the functions and guards below do nothing.
class RollCall {
 public:
  /// Called on the watching rank when the stalled ranks change, and once more before the launch is ended.
  using Report = std::function<void(const std::vector<StalledRank>& stalled, bool is_ending)>;

  /// Collective, as is the destructor.
  explicit RollCall(const World& world);
  ~RollCall();
  RollCall(const RollCall&) = delete;
  RollCall& operator=(const RollCall&) = delete;

  /// Collective. Until then no silence counts. The time limit is rank 0's.
  void begin(double seconds_left, Report report);

 private:
  friend void answer_roll_call();
  friend void cut_time_limit();
  friend bool has_missed_the_stop();
  friend struct BriskPhase;
  friend struct SlowCall;
  friend struct BlockingCall;

  struct Watched {
    int rank = 0;
    std::string host;
    double heard = 0;  ///< by own_time_
    bool is_slow = false;
    bool has_left = false;
  };

  void tick();
  void send(Subject subject);
  void send_slowness(Subject subject);
  void listen();
  void judge();
  [[nodiscard]] double seconds_left() const { return limit_ - clock_.seconds(); }

  const World& world_;
  MPI_Comm comm_ = MPI_COMM_NULL;
  std::optional<Mailbox> mailbox_;
  std::string master_host_;
  int deputy_ = 1;
  std::vector<Watched> watched_;
  std::set<int> saving_;  ///< on the deputy: the ranks that save without having been told to
  Report report_;
  double patience_ = 0;  ///< seconds of silence in a brisk phase
  double interval_ = 0;  ///< between two signs of life
  double limit_ = infinity;
  Stopwatch clock_;
  Stopwatch since_tick_;
  Stopwatch since_sign_;
  double own_time_ = 0;  ///< it leaves out the stretches in which this rank did not listen
  double overdue_ = 0;   ///< by own_time_
  bool is_brisk_ = false;
  bool has_left_ = false;
  std::vector<int> reported_;
};

/// Seconds of silence after which a computing rank has stalled. Throws InputError for a bad STOCHRES_PATIENCE.
double chosen_patience();

/// Call it often, in every loop that works or waits. It is cheap, and it may end all ranks.
void answer_roll_call();
/// For a launch that stops before its time limit.
void cut_time_limit();
/// Whether rank 0 should have stopped this rank some seconds ago.
bool has_missed_the_stop();

/// While it lives, every rank is expected to answer every few milliseconds. Its time limit is now at the earliest.
struct BriskPhase {
  BriskPhase();
  ~BriskPhase();
  BriskPhase(const BriskPhase&) = delete;
  BriskPhase& operator=(const BriskPhase&) = delete;
};

/// Asks for more patience with this rank, as for a sync of a file.
struct SlowCall {
  SlowCall();
  ~SlowCall();
  SlowCall(const SlowCall&) = delete;
  SlowCall& operator=(const SlowCall&) = delete;
};

/// For a library that waits for all ranks. If that lasts far beyond the time limit, an alarm ends this process.
struct BlockingCall {
  /// `slowness` multiplies the time that it is allowed.
  explicit BlockingCall(double slowness = 1);
  ~BlockingCall();
  BlockingCall(const BlockingCall&) = delete;
  BlockingCall& operator=(const BlockingCall&) = delete;
};

}  // namespace stochres

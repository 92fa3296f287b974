#include "parallel/roll_call.hpp"

#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <string_view>

#include "core/environment.hpp"
#include "core/spill.hpp"
#include "core/text.hpp"
#include "parallel/pause.hpp"
#include "parallel/stop_signal.hpp"

namespace stochres {
namespace {

constexpr double usual_patience = 10;  ///< seconds
/// Times the patience, outside brisk phases. A job that was warned a minute before its end can still requeue itself.
constexpr double slow_factor = 4.5;
/// In intervals past the time limit. Workers stop by themselves, and the deputy must then let them save.
constexpr double stop_delay = 3;

RollCall* roll_call = nullptr;

void end_on_alarm(int /*number*/) {
  constexpr std::string_view text =
      "stochres: stopped long after the time limit, since writing the result has stalled; run the same command again\n";
  [[maybe_unused]] const auto written = write(STDERR_FILENO, text.data(), text.size());
  _exit(static_cast<int>(Exit::stopped));
}

}  // namespace

double chosen_patience() { return seconds_in_variable("STOCHRES_PATIENCE").value_or(usual_patience); }

RollCall::RollCall(const World& world) : world_(world) {
  if (world.size() == 1) return;
  comm_ = world.duplicate();
  mailbox_.emplace(world, comm_);
  const std::vector<Bytes> hosts = world.gather(to_bytes(host_name()));
  for (std::size_t rank = 1; rank < hosts.size(); ++rank) {
    watched_.push_back({static_cast<int>(rank), from_bytes<std::string>(hosts[rank])});
  }
  master_host_ = world.from_master(host_name);
  deputy_ = world.from_master([&] {
    const auto elsewhere =
        std::ranges::find_if(watched_, [&](const Watched& each) { return each.host != master_host_; });
    return elsewhere == watched_.end() ? 1 : elsewhere->rank;
  });
  if (world.rank() == deputy_) watched_.push_back({0, master_host_});
}

RollCall::~RollCall() {
  if (!mailbox_) return;
  send(Subject::bye);
  has_left_ = true;
  for (const Pause pause; !std::ranges::all_of(watched_, &Watched::has_left); pause()) {
    listen();
    answer_roll_call();
  }
  roll_call = nullptr;
}

void RollCall::begin(double seconds_left, Report report) {
  const double patience = world_.from_master(chosen_patience);
  if (!mailbox_) return;
  limit_ = world_.from_master([&] { return seconds_left; }) + clock_.seconds();
  interval_ = std::max(patience / 10, 1e-3 * world_.size());  // at most 1,000 signs a second in all
  patience_ = std::max(patience, 5 * interval_);
  report_ = std::move(report);
  roll_call = this;
  Spill::on_access = answer_roll_call;
}

void RollCall::send(Subject subject) {
  if (!has_left_) mailbox_->send(world_.is_master() ? deputy_ : 0, subject);
  since_sign_.lap();
}

void RollCall::send_slowness(Subject subject) {
  send(subject);
  if (has_missed_the_stop() && watched_.empty()) mailbox_->send(deputy_, subject);
}

void RollCall::listen() {
  while (const std::optional<Message> message = mailbox_->receive()) {
    if (!world_.is_master() && message->sender != 0) {
      saving_.erase(message->sender);
      if (message->subject == Subject::slow) saving_.insert(message->sender);
      continue;
    }
    Watched& sender = watched_[std::max(message->sender - 1, 0)];
    sender.heard = own_time_;
    sender.is_slow = message->subject == Subject::slow;
    sender.has_left = message->subject == Subject::bye;
  }
}

void RollCall::tick() {
  if (since_tick_.seconds() < interval_ / 10) return;
  const double passed = std::min(since_tick_.lap(), interval_);
  own_time_ += passed;
  if (stop_signal() != 0) cut_time_limit();
  overdue_ = seconds_left() < 0 ? overdue_ + passed : 0;
  listen();
  // Signs must not pile up while their reader has stalled.
  if (since_sign_.seconds() >= interval_ && mailbox_->has_sent_all()) send(Subject::alive);
  judge();
}

void RollCall::judge() {
  // By now a watcher would have ended the launch, so both have stalled.
  if (is_brisk_ && watched_.empty() && overdue_ > (slow_factor + 1) * patience_) {
    report_({{0, master_host_, overdue_}}, true);
    world_.end_all(Exit::stopped);
  }
  std::vector<StalledRank> stalled;
  std::vector<int> ranks;
  bool may_be_saving = !saving_.empty() && overdue_ < slow_factor * patience_;
  for (const Watched& each : watched_) {
    if (each.has_left) continue;
    const double silence = own_time_ - each.heard;
    if (silence > (is_brisk_ && !each.is_slow ? 1 : slow_factor) * patience_) {
      stalled.push_back({each.rank, each.host, silence});
      ranks.push_back(each.rank);
    } else {
      may_be_saving = may_be_saving || each.is_slow || silence > 2 * interval_;
    }
  }
  if (ranks != reported_) report_(stalled, false);
  reported_ = std::move(ranks);
  if (stalled.empty() || may_be_saving || overdue_ < (world_.is_master() ? 1 : 2) * stop_delay * interval_) return;
  report_(stalled, true);
  world_.end_all(Exit::stopped);
}

void answer_roll_call() {
  if (roll_call != nullptr) roll_call->tick();
}

void cut_time_limit() {
  if (roll_call != nullptr) roll_call->limit_ = std::min(roll_call->limit_, roll_call->clock_.seconds());
}

bool has_missed_the_stop() { return roll_call != nullptr && roll_call->overdue_ > stop_delay * roll_call->interval_; }

BriskPhase::BriskPhase() {
  if (roll_call == nullptr) return;
  roll_call->is_brisk_ = true;
  roll_call->limit_ = std::max(roll_call->limit_, roll_call->clock_.seconds());
  roll_call->overdue_ = 0;
  for (RollCall::Watched& each : roll_call->watched_) each.heard = roll_call->own_time_;
}

BriskPhase::~BriskPhase() {
  if (roll_call != nullptr) roll_call->is_brisk_ = false;
}

SlowCall::SlowCall() {
  if (roll_call != nullptr) roll_call->send_slowness(Subject::slow);
}

SlowCall::~SlowCall() {
  if (roll_call != nullptr) roll_call->send_slowness(Subject::alive);
}

BlockingCall::BlockingCall(double slowness) {
  if (roll_call == nullptr) return;
  const double seconds = std::max(roll_call->seconds_left(), 0.0) + slowness * slow_factor * roll_call->patience_;
  if (seconds < 1e9 && std::signal(SIGALRM, end_on_alarm) != SIG_ERR) alarm(static_cast<unsigned>(seconds) + 1);
}

BlockingCall::~BlockingCall() {
  if (roll_call != nullptr) alarm(0);
}

}  // namespace stochres

#include "run/remaining_work.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "parallel/sharing.hpp"

namespace stochres {
namespace {

/// Splits a range of unfinished trials into those that are new and those that resume.
void add_pending(const PendingTrials& fresh, const std::vector<ResumableTrial>& resumables, RemainingWork& remaining) {
  const auto add = [&](TrialRange trials, const ResumableTrial* resumable) {
    if (trials.count == 0) return;
    PendingTrials& pending = remaining.pending_trials.emplace_back(fresh);
    pending.trials = trials;
    pending.preceding += trials.first - fresh.trials.first;
    pending.is_saved = resumable != nullptr;
    pending.progress = resumable != nullptr ? resumable->progress : 0;
    remaining.trials_left += trials.count;
    remaining.cost_left += pending.cost();
  };
  const TrialRange range = fresh.trials;
  std::size_t next = range.first;
  auto resumable = std::ranges::lower_bound(resumables, next, {}, &ResumableTrial::trial);
  while (resumable != resumables.end() && resumable->trial < range.end()) {
    const ResumableTrial& first = *resumable;
    add({next, first.trial - next}, nullptr);
    next = first.trial;
    for (; resumable != resumables.end() && resumable->trial == next && next < range.end() &&
           resumable->progress == first.progress;
         ++resumable) {
      ++next;
    }
    add({first.trial, next - first.trial}, &first);
  }
  add({next, range.end() - next}, nullptr);
}

}  // namespace

void add_point(const Study& study, const ListedPoint& point, const CheckpointIndex& checkpoint_index,
               RemainingWork& remaining) {
  const std::uint64_t key = study.key(point.coordinates);
  PendingTrials fresh{point.coordinates, key, {}, study.experiment(point.coordinates)->workload()};
  remaining.trials += point.trials.count;
  remaining.cost += fresh.trial_cost() * static_cast<double>(point.trials.count);
  const std::vector<ResumableTrial> resumables = checkpoint_index.resumable_trials(key);
  for (const ResumableTrial& resumable : resumables) {
    if (resumable.state_version <= latest_state_version) continue;
    throw InputError(fmt::format(
        "the checkpoint holds trials of state version {}, and this stochres reads up to {}; use a newer stochres",
        resumable.state_version, latest_state_version));
  }
  for (const TrialRange range : checkpoint_index.missing(key, point.trials)) {
    fresh.trials = range;
    // A later round asks for trials in addition to earlier ones, and a shard for its own alone.
    fresh.preceding = range.first - (study.adaptive.any() ? 0 : point.trials.first);
    add_pending(fresh, resumables, remaining);
  }
}

std::optional<RemainingWork> find_remaining_work(const World& world, const ShardPoints& shard_points,
                                                 const CheckpointIndex& checkpoint_index, const StopCheck& stop) {
  RemainingWork own;
  world.together([&] {
    for (auto [index, end] = share_of(world, shard_points.size()); index < end && !stop(); ++index) {
      add_point(shard_points.study(), shard_points.point(index), checkpoint_index, own);
    }
  });
  if (world.any(stop())) return {};
  RemainingWork all{.trials = world.sum_of(own.trials),
                    .trials_left = world.sum_of(own.trials_left),
                    .cost = world.sum_of(own.cost),
                    .cost_left = world.sum_of(own.cost_left)};
  for (const Bytes& bytes : world.gather(to_bytes(std::exchange(own.pending_trials, {})))) {
    std::ranges::move(from_bytes<std::vector<PendingTrials>>(bytes), std::back_inserter(all.pending_trials));
  }
  return all;
}

bool holds_all(const World& world, const ShardPoints& shard_points, const CheckpointIndex& checkpoint_index) {
  bool lacks = false;
  for (auto [index, end] = share_of(world, shard_points.size()); index < end && !lacks; ++index) {
    const ListedPoint point = shard_points.point(index);
    lacks = !checkpoint_index.missing(shard_points.study().key(point.coordinates), point.trials).empty();
  }
  return !world.any(lacks);
}

}  // namespace stochres

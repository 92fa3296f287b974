// What a launch tells the user about its start and its end.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "parallel/roll_call.hpp"
#include "run/remaining_work.hpp"
#include "run/restart_plan.hpp"
#include "store/result_writer.hpp"

namespace stochres {

std::string start_message(const ShardPoints& shard_points, const RemainingWork& remaining, int ranks);
std::string finished_message(const std::string& output, const RestartPlan& plan);
/// Nothing unless most of the job's CPUs have no rank, or most ranks no trial. `trials` is 0 if it is not known.
std::optional<std::string> unused_cpus_message(std::size_t cpus, std::size_t ranks, std::size_t trials);
/// Nothing unless the ranks of a launch that was not brief have mostly waited.
std::optional<std::string> idle_ranks_message(const LaunchRecord& launch);
/// Such as "rank 3 on node2". Empty without any.
std::string stalled_text(const std::vector<StalledRank>& stalled);
std::string mixed_arithmetic_message();
/// `signal` is 0 for the time limit. `fraction` may be undefined.
std::string stop_message(int signal, double fraction);

using Failure = std::pair<Coordinates, Status>;
/// Names the first few, and counts the others.
std::vector<std::string> failure_messages(const Study& study, const std::vector<Failure>& failed);

/// Each kind once. `describe` names one of the `points` points.
std::vector<std::string> warning_messages(const std::vector<PointWarning>& warnings, std::size_t points,
                                          const std::function<std::string(std::size_t)>& describe);

}  // namespace stochres

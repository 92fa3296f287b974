// What a launch tells the user about its start and its end.
#pragma once

#include <string>
#include <vector>

#include "run/remaining_work.hpp"
#include "run/restart_plan.hpp"
#include "store/result_writer.hpp"

namespace stochres {

std::string start_message(const ShardPoints& shard_points, const RemainingWork& remaining, int ranks);
std::string finished_message(const std::string& output, const RestartPlan& plan);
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

// The outcome of the rounds: the points that the searches added, the optima, and the messages about them.
#pragma once

#include <string>
#include <vector>

#include "run/shard_points.hpp"
#include "store/result_writer.hpp"

namespace stochres {

/// The list /optimum/points.
std::vector<ListedPoint> added_points(const ShardPoints& shard_points);
/// Collective. Adds the table /optimum.
void write_optima(ResultWriter& writer, const ShardPoints& shard_points);

/// The first few optima that were found.
std::vector<std::string> optimum_messages(const ShardPoints& shard_points);
/// The first few targets that were missed, and the first few optima with a flag.
std::vector<std::string> shortfall_messages(const ShardPoints& shard_points);

/// One for each optimum with a flag.
Warnings optimum_warnings(const ShardPoints& shard_points);

}  // namespace stochres

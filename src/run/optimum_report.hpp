// What the rounds of a portion came to: the points that the searches added, the optima, and words on both.
#pragma once

#include <string>
#include <vector>

#include "run/shard_points.hpp"
#include "store/result_writer.hpp"

namespace stochres {

/// The list /optimum/points.
std::vector<ListedPoint> added_points(const Portion& portion);
/// Collective. Adds the table /optimum.
void write_optima(ResultWriter& writer, const Portion& portion);

/// The first few optima that were found.
std::vector<std::string> optimum_messages(const Portion& portion);
/// The first few targets that were missed, and the first few optima with a flag.
std::vector<std::string> shortfall_messages(const Portion& portion);

}  // namespace stochres

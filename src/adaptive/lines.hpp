// A line is the points of the grid that decide their rounds together: those that differ only along the axes of
// `optimum.over`, or a single point in a study without a search. Lines are numbered with the last other axis fastest.
#pragma once

#include <vector>

#include "study/study.hpp"

namespace stochres {

/// The axes that tell the lines apart, as a study that has nothing else.
Study across_lines(const Study& study);

std::size_t line_count(const Study& study);
std::size_t line_of(const Study& study, std::size_t point);
/// Rising.
std::vector<std::size_t> points_of_line(const Study& study, std::size_t line);

}  // namespace stochres

// An edge list as NetworkX, pandas or a spreadsheet saves it.
#pragma once

#include <string>
#include <vector>

#include "core/graph.hpp"
#include "core/input_file.hpp"

namespace stochres {

/// The units are the labels that occur: numbers in rising order, or names in the order of their first use.
struct EdgeFile {
  std::size_t units = 0;
  std::vector<double> numbers;          ///< the label of each unit; empty for names
  Graph graph;                          ///< sorted, so that the order of the rows does not matter
  std::vector<std::string> rare_names;  ///< some that occur once, with their lines: where to look for a misspelt one
};

/// Throws InputError.
EdgeFile read_edge_file(const InputFile& file);

}  // namespace stochres

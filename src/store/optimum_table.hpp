// The group /optimum of a result. result_reader.hpp declares how it is read.
#pragma once

#include <string>
#include <vector>

#include "adaptive/optimum.hpp"
#include "store/layout.hpp"

namespace stochres {

GroupLayout lay_out_optima(const Study& study, std::vector<Axis> axes, const std::vector<Optimum>& optima);

}  // namespace stochres

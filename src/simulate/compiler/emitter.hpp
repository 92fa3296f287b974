// The C++ source of a custom model's kernels. It holds numbers and numbered names, and no text of the deck.
#pragma once

#include <string>

#include "model/custom/program.hpp"

namespace stochres {

/// The one symbol that the compiled source exports: its ModelKernels.
inline constexpr const char* kernel_symbol = "stochres_custom_kernels";

std::string kernel_source(const UserEquations& equations, const Program& program);

}  // namespace stochres

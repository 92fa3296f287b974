// The kernels are compiled for several instruction sets, and one is chosen at run time.
#pragma once

#include <string>
#include <vector>

namespace stochres {

struct Kernels;

/// The kernels that this CPU can run, the fastest first.
std::vector<const Kernels*> available_kernels();

/// The fastest, or those that the environment variable STOCHRES_ISA names. Throws InputError for a bad name.
const Kernels& chosen_kernels();

/// Such as "AVX2".
std::string instruction_set();

/// Equal for instruction sets whose results have equal bits.
std::string arithmetic();

}  // namespace stochres

// Sizes beyond which a custom model is refused. docs/custom.md lists them.
#pragma once

#include <cstddef>

namespace stochres::limits {

inline constexpr std::size_t name_length = 64;
inline constexpr std::size_t expression_depth = 64;
inline constexpr std::size_t expression_bytes = 100'000;  ///< of all expressions together
inline constexpr std::size_t model_names = 1000;          ///< of parameters, and of subexpressions
inline constexpr std::size_t model_constants = 400;       ///< its numbers, and the terms that follow from them
inline constexpr std::size_t model_variables = 100;
inline constexpr std::size_t noise_sources = 200;
inline constexpr std::size_t step_operations = 2000;

}  // namespace stochres::limits

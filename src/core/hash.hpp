// XXH3, whose values are frozen across library versions: checkpoints and noise streams depend on them.
#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace stochres {

std::uint64_t hash64(std::span<const char> bytes, std::uint64_t seed = 0);

std::array<std::uint32_t, 4> hash128(std::span<const std::uint64_t> words);

}  // namespace stochres

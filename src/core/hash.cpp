#include "core/hash.hpp"

#include <xxhash.h>

#include <bit>

namespace stochres {

std::uint64_t hash64(std::span<const char> bytes, std::uint64_t seed) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

std::array<std::uint32_t, 4> hash128(std::span<const std::uint64_t> words) {
  return std::bit_cast<std::array<std::uint32_t, 4>>(XXH3_128bits(words.data(), words.size_bytes()));
}

}  // namespace stochres

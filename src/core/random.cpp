#include "core/random.hpp"

#include <bit>
#include <cmath>
#include <numbers>

#include "core/hash.hpp"

namespace stochres {

Random::Random(Purpose purpose, std::uint64_t seed, std::uint64_t trial, std::uint64_t unit, std::uint64_t source)
    : state_(hash128(std::array{static_cast<std::uint64_t>(purpose), seed, trial, unit, source})) {}

std::uint32_t Random::next() {
  auto& [a, b, c, d] = state_;
  const std::uint32_t result = std::rotl(a + d, 7) + a;
  const std::uint32_t shifted = b << 9U;
  c ^= a;
  d ^= b;
  b ^= c;
  a ^= d;
  c ^= shifted;
  d = std::rotl(d, 11);
  return result;
}

std::uint64_t Random::next64() {
  const std::uint64_t high = next();
  return high << 32U | next();
}

double Random::uniform() { return (static_cast<double>(next64() >> 12U) + 0.5) * 0x1p-52; }

std::uint64_t Random::below(std::uint64_t bound) {
  const std::uint64_t uneven = -bound % bound;
  std::uint64_t draw = next64();
  while (draw < uneven) draw = next64();
  return draw % bound;
}

double Random::normal() {
  const double radius = std::sqrt(-2 * std::log(uniform()));
  return radius * std::cos(2 * std::numbers::pi * uniform());
}

}  // namespace stochres

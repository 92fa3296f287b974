// The sums of a table of Links, on plain numbers or on vectors of them. Both round alike.
#pragma once

#include <array>
#include <bit>
#include <cstring>
#include <type_traits>
#include <utility>

#include "simulate/kernels.hpp"

namespace stochres {

static_assert(std::endian::native == std::endian::little);

template <class T, bool weighted, class Real, std::size_t... i>
void sum_link_groups(const Links<Real>& links, const Real* terms, Real* sums, std::index_sequence<i...> /*places*/) {
  const auto load = [](const Real* from) {
    if constexpr (std::is_same_v<T, Real>) {
      return *from;
    } else {
      return T::load(from);
    }
  };
  const auto store = [](T value, Real* to) {
    if constexpr (std::is_same_v<T, Real>) {
      *to = value;
    } else {
      value.store(to);
    }
  };
  const std::uint32_t* index = links.indices;
  const Real* weight = links.weights;
  for (const DegreeGroups *groups = links.groups, *end = groups + links.degrees; groups != end; ++groups) {
    const std::size_t degree = groups->degree;
    for (std::size_t left = groups->count; left > 0; --left, index += link_group) {
      std::array<T, link_group> sum{(void(i), T(0.0))...};
      for (const std::uint32_t* last = index + degree * link_group; index != last; index += link_group) {
        // Loads are what limits the pace, so one of them brings two indices.
        std::array<std::uint64_t, link_group / 2> pairs;
        ((i % 2 == 0 ? void(std::memcpy(&pairs[i / 2], index + i, sizeof(pairs[0]))) : void()), ...);
        const std::array<std::size_t, link_group> at{
            (i % 2 == 0 ? pairs[i / 2] & 0xffffffffU : pairs[i / 2] >> 32U)...};
        // A product that is cast to T does not fuse with the sum.
        ((sum[i] = sum[i] + (weighted ? T(T(weight[i]) * load(terms + at[i])) : load(terms + at[i]))), ...);
        weight += weighted ? link_group : 0;
      }
      (store(sum[i], sums + index[i]), ...);
    }
  }
}

template <class T, class Real>
void sum_links(const Links<Real>& links, const Real* terms, Real* sums) {
  constexpr std::make_index_sequence<link_group> places;
  links.weights != nullptr ? sum_link_groups<T, true>(links, terms, sums, places)
                           : sum_link_groups<T, false>(links, terms, sums, places);
}

}  // namespace stochres

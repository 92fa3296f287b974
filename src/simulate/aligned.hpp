#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace stochres {

template <class T>
struct CacheLineAllocator {
  using value_type = T;  // NOLINT(readability-identifier-naming)
  static constexpr std::align_val_t line{64};

  CacheLineAllocator() = default;
  template <class Other>
  explicit CacheLineAllocator(const CacheLineAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t size) { return static_cast<T*>(::operator new(size * sizeof(T), line)); }
  void deallocate(T* data, std::size_t /*size*/) { ::operator delete(data, line); }
  bool operator==(const CacheLineAllocator&) const = default;
};

/// An array that the widest vectors can load from.
template <class T>
using Aligned = std::vector<T, CacheLineAllocator<T>>;

}  // namespace stochres

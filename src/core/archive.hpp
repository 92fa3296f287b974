// Values to bytes and back. A type names its members once, in archive(), for both directions.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <limits>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include "core/error.hpp"

namespace stochres {

static_assert(std::endian::native == std::endian::little && sizeof(std::size_t) == 8,
              "checkpoints are stored as 64-bit little-endian");

using Bytes = std::vector<char>;

class Archive {
 public:
  static Archive writing(Bytes& into) { return {&into, {}}; }
  static Archive reading(std::span<const char> from) { return {nullptr, from}; }

  [[nodiscard]] bool is_reading() const { return out_ == nullptr; }

  /// Of the layout that is being read, where the bytes come with one. It is the highest for writing.
  std::uint32_t version = std::numeric_limits<std::uint32_t>::max();

  [[nodiscard]] bool is_exhausted() const { return in_.empty(); }
  /// Ends a reading. Bytes that are left over mean that the reader expects another layout than the writer had.
  void finish() const {
    if (!is_exhausted()) throw IoError("stored data are longer than expected");
  }

  template <class... T>
  void operator()(T&... values) {
    (transfer(values), ...);
  }

 private:
  Archive(Bytes* out, std::span<const char> in) : out_(out), in_(in) {}

  template <class T>
  static constexpr bool plain = std::is_arithmetic_v<T> || std::is_enum_v<T>;

  void require(std::size_t size) const {
    if (size > in_.size()) throw IoError("stored data end too early");
  }

  void raw(void* data, std::size_t size) {
    if (size == 0) return;
    if (is_reading()) {
      require(size);
      std::memcpy(data, in_.data(), size);
      in_ = in_.subspan(size);
    } else {
      const std::size_t end = out_->size();
      out_->resize(end + size);
      std::memcpy(out_->data() + end, data, size);
    }
  }

  template <class T>
  void transfer(T& value) {
    if constexpr (plain<T>) {
      raw(&value, sizeof value);
    } else if constexpr (requires { value.archive(*this); }) {
      value.archive(*this);
    } else {
      transfer_sequence(value);
    }
  }

  template <class Sequence>
  void transfer_sequence(Sequence& items) {
    if constexpr (requires { items.resize(0); }) {
      std::uint64_t size = items.size();
      transfer(size);
      if (is_reading()) {
        require(size);
        items.resize(size);
      }
    }
    using Item = typename Sequence::value_type;
    if constexpr (plain<Item>) {
      raw(items.data(), items.size() * sizeof(Item));
    } else {
      for (Item& item : items) transfer(item);
    }
  }

  Bytes* out_;
  std::span<const char> in_;
};

template <class... T>
Bytes to_bytes(const T&... values) {
  Bytes bytes;
  // archive() serves both directions and so cannot be const, but writing changes nothing.
  Archive::writing(bytes)(const_cast<T&>(values)...);
  return bytes;
}

/// The values must take up all the bytes.
template <class... T>
void read_bytes(std::span<const char> bytes, T&... values) {
  Archive io = Archive::reading(bytes);
  io(values...);
  io.finish();
}

template <class T>
T from_bytes(std::span<const char> bytes) {
  T value{};
  read_bytes(bytes, value);
  return value;
}

}  // namespace stochres

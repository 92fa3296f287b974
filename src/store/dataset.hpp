#pragma once

#include <span>
#include <string>
#include <vector>

#include "store/hdf.hpp"

namespace stochres {

/// The most that a rank reads or writes at a time, unless a single point or row is larger: 4 MB.
inline constexpr std::size_t piece_values = std::size_t{1} << 19U;

using Shape = std::vector<hsize_t>;

/// The product of the lengths from dimension `from` on.
std::size_t size_of(const Shape& shape, std::size_t from = 0);

/// A dataset seen as one run of values, the last dimension fastest.
class Dataset {
 public:
  Dataset(hid_t place, const std::string& path);

  [[nodiscard]] hid_t id() const { return handle_; }
  [[nodiscard]] const Shape& shape() const { return shape_; }
  [[nodiscard]] std::size_t size() const { return size_of(shape_); }

  /// `type` is that of `data`. A count of 0 still takes part in a collective `transfer`.
  void write(std::size_t offset, std::size_t count, hid_t type, const void* data, hid_t transfer = H5P_DEFAULT) const;

  [[nodiscard]] std::vector<double> numbers(std::size_t offset, std::size_t count) const;
  [[nodiscard]] std::vector<double> numbers() const { return numbers(0, size()); }
  [[nodiscard]] std::vector<std::uint64_t> keys(std::size_t offset, std::size_t count) const;
  [[nodiscard]] std::string text() const;
  [[nodiscard]] bool holds_strings() const;
  [[nodiscard]] std::vector<std::string> strings(std::size_t offset, std::size_t count) const;

 private:
  [[nodiscard]] Handle select(std::size_t offset, std::size_t count) const;
  void read(std::size_t offset, std::size_t count, hid_t type, void* data) const;

  Handle handle_;
  Shape shape_;
};

}  // namespace stochres

#include "store/dataset.hpp"

#include <algorithm>
#include <functional>
#include <memory>
#include <numeric>

namespace stochres {
namespace {

Handle line_of(hsize_t count) { return Handle(H5Screate_simple(1, &count, nullptr)); }

/// Adds the largest box that starts at `offset` and has at most `count` values, and returns their number.
std::size_t select_box(hid_t space, const Shape& shape, std::size_t offset, std::size_t count) {
  Shape start;
  Shape lengths;
  bool is_open = false;  // whether an earlier dimension has been chosen as the one that the box runs along
  for (std::size_t d = 0; d < shape.size(); ++d) {
    const std::size_t stride = size_of(shape, d + 1);
    start.push_back(offset / stride % shape[d]);
    const bool fits = offset % stride == 0 && count >= stride;
    if (is_open) {
      lengths.push_back(shape[d]);
    } else {
      lengths.push_back(fits ? std::min<hsize_t>(count / stride, shape[d] - start[d]) : 1);
    }
    is_open = is_open || fits;
  }
  checked(H5Sselect_hyperslab(space, H5S_SELECT_OR, start.data(), nullptr, lengths.data(), nullptr));
  return size_of(lengths);
}

}  // namespace

std::size_t size_of(const Shape& shape, std::size_t from) {
  const auto skipped = static_cast<std::ptrdiff_t>(std::min(from, shape.size()));
  return std::accumulate(shape.begin() + skipped, shape.end(), std::size_t{1}, std::multiplies<>());
}

Dataset::Dataset(hid_t place, const std::string& path) : handle_(H5Dopen2(place, path.c_str(), H5P_DEFAULT)) {
  const Handle space(H5Dget_space(handle_));
  shape_.resize(checked(H5Sget_simple_extent_ndims(space)));
  checked(H5Sget_simple_extent_dims(space, shape_.data(), nullptr));
}

Handle Dataset::select(std::size_t offset, std::size_t count) const {
  if (count > 0 && offset + count > size()) throw HdfError("a dataset is shorter than the others imply");
  Handle space(H5Dget_space(handle_));
  if (count > 0 && count == size()) return space;
  checked(H5Sselect_none(space));
  for (std::size_t done = 0; done < count;) done += select_box(space, shape_, offset + done, count - done);
  return space;
}

void Dataset::write(std::size_t offset, std::size_t count, hid_t type, const void* data, hid_t transfer) const {
  const char placeholder = 0;  // HDF5 wants a buffer even for nothing
  checked(H5Dwrite(handle_, type, line_of(count), select(offset, count), transfer, count > 0 ? data : &placeholder));
}

void Dataset::read(std::size_t offset, std::size_t count, hid_t type, void* data) const {
  if (count > 0) checked(H5Dread(handle_, type, line_of(count), select(offset, count), H5P_DEFAULT, data));
}

std::vector<double> Dataset::numbers(std::size_t offset, std::size_t count) const {
  std::vector<double> values(count);
  read(offset, count, H5T_NATIVE_DOUBLE, values.data());
  return values;
}

std::vector<std::uint64_t> Dataset::keys(std::size_t offset, std::size_t count) const {
  std::vector<std::uint64_t> values(count);
  read(offset, count, H5T_NATIVE_UINT64, values.data());
  return values;
}

std::string Dataset::text() const {
  std::string characters(size(), '\0');
  read(0, characters.size(), H5T_NATIVE_UINT8, characters.data());
  return characters;
}

bool Dataset::holds_strings() const { return H5Tget_class(Handle(H5Dget_type(handle_))) == H5T_STRING; }

std::vector<std::string> Dataset::strings(std::size_t offset, std::size_t count) const {
  std::vector<char*> pointers(count);
  read(offset, count, text_type(), pointers.data());
  std::vector<std::string> texts;
  texts.reserve(count);
  for (char* characters : pointers) {
    const std::unique_ptr<char, herr_t (*)(void*)> owned(characters, H5free_memory);
    texts.emplace_back(characters == nullptr ? "" : characters);
  }
  return texts;
}

}  // namespace stochres

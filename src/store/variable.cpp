#include "store/variable.hpp"

#include <fmt/format.h>
#include <hdf5_hl.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/options.hpp"
#include "core/text.hpp"

namespace stochres {
namespace {

hid_t stored_type(Storage storage) {
  switch (storage) {
    case Storage::integer: return H5T_NATIVE_INT64;
    case Storage::code: return H5T_NATIVE_INT8;
    case Storage::key: return H5T_NATIVE_UINT64;
    case Storage::text: return H5T_NATIVE_UINT8;
    default: return H5T_NATIVE_DOUBLE;
  }
}

void create_dataset(hid_t file, const Variable& variable) {
  const Handle properties(H5Pcreate(H5P_DATASET_CREATE));
  checked(H5Pset_obj_track_times(properties, false));
  if (variable.role != Variable::Role::bare_dimension && variable.storage != Storage::string) {
    // With its place fixed now, the ranks need only write values into it.
    checked(H5Pset_alloc_time(properties, H5D_ALLOC_TIME_EARLY));
    checked(H5Pset_fill_time(properties, H5D_FILL_TIME_NEVER));
  }
  const Handle space(H5Screate_simple(static_cast<int>(variable.shape.size()), variable.shape.data(), nullptr));
  const Handle type =
      variable.storage == Storage::string ? text_type() : Handle(H5Tcopy(stored_type(variable.storage)));
  Handle(H5Dcreate2(file, variable.path.c_str(), type, space, H5P_DEFAULT, properties, H5P_DEFAULT)).close();
}

void describe_variable(hid_t dataset, const Variable& variable) {
  const Quantity& quantity = variable.quantity;
  set_text(dataset, "long_name", quantity.meaning.empty() ? quantity.name : quantity.meaning);
  if (!quantity.unit.empty()) set_text(dataset, "units", quantity.unit);
  if (!quantity.comment.empty()) set_text(dataset, "comment", quantity.comment);
  for (const auto& [name, text] : variable.attributes) set_text(dataset, name.c_str(), text);
  if (variable.storage != Storage::code) return;
  std::vector<std::int8_t> codes(quantity.flags.size());
  std::iota(codes.begin(), codes.end(), variable.first_flag);
  set_codes(dataset, "flag_values", codes);
  set_text(dataset, "flag_meanings", join(quantity.flags, " "));
}

void link_dimensions(hid_t file, hid_t dataset, const Variable& variable) {
  if (variable.role == Variable::Role::scale) checked(H5DSset_scale(dataset, variable.quantity.name.c_str()));
  if (variable.role == Variable::Role::bare_dimension) {
    // netCDF's readers know such a dimension by this very name.
    const auto name = fmt::format("This is a netCDF dimension but not a netCDF variable.{:10}", variable.shape.front());
    checked(H5DSset_scale(dataset, name.c_str()));
  }
  for (unsigned d = 0; d < variable.scales.size(); ++d) {
    checked(H5DSattach_scale(dataset, open_object(file, variable.scales[d]), d));
  }
}

void write_grid(const Dataset& dataset, const Variable& variable) {
  for (std::size_t first = 0; first < variable.grid.size; first += piece_values) {
    std::vector<double> values(std::min(piece_values, variable.grid.size - first));
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = variable.grid.at(first + i);
    write_values(dataset, variable.storage, first, values);
  }
}

template <class Number>
std::vector<Number> converted(std::span<const double> values, Number for_undefined) {
  std::vector<Number> numbers(values.size());
  std::ranges::transform(values, numbers.begin(),
                         [&](double x) { return std::isnan(x) ? for_undefined : static_cast<Number>(x); });
  return numbers;
}

}  // namespace

Variable Variable::of(const std::string& group, const Quantity& quantity) {
  Variable variable{inside(group, quantity.name), quantity};
  if (quantity.is_integer) variable.storage = Storage::integer;
  if (!quantity.flags.empty()) variable.storage = Storage::code;
  return variable;
}

Variable Variable::scale(const std::string& group, const Quantity& quantity, std::vector<double> values) {
  Variable variable = of(group, quantity);
  variable.role = Role::scale;
  variable.shape = {values.size()};
  variable.values = std::move(values);
  return variable;
}

Variable Variable::even_scale(const std::string& group, const Quantity& quantity, Grid grid) {
  Variable variable = scale(group, quantity, {});
  variable.shape = {grid.size};
  variable.grid = grid;
  return variable;
}

Variable Variable::counter(const std::string& group, const std::string& name, const std::string& meaning,
                           std::size_t size) {
  return even_scale(group, Quantity::integer(name, meaning), {.size = size});
}

Variable Variable::dimension(const std::string& group, const std::string& name, const std::string& meaning,
                             std::size_t size) {
  return {.path = inside(group, name), .quantity = {name, meaning}, .role = Role::bare_dimension, .shape = {size}};
}

Variable Variable::along(const Variable& dimension) const {
  Variable longer = *this;
  longer.scales.push_back(dimension.path);
  longer.shape.push_back(dimension.shape.front());
  return longer;
}

double Variable::bytes() const {
  if (role == Role::bare_dimension) return 0;
  const double each = storage == Storage::code || storage == Storage::text ? 1 : 8;
  return std::accumulate(shape.begin(), shape.end(), each,
                         [](double product, hsize_t length) { return product * static_cast<double>(length); });
}

Handle require_group(hid_t file, const std::string& path) {
  if (has_object(file, path)) return open_object(file, path);
  if (const std::size_t slash = path.rfind('/'); slash != std::string::npos) require_group(file, path.substr(0, slash));
  const Handle properties(H5Pcreate(H5P_GROUP_CREATE));
  checked(H5Pset_obj_track_times(properties, false));
  checked(H5Pset_link_creation_order(properties, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
  return Handle(H5Gcreate2(file, path.c_str(), H5P_DEFAULT, properties, H5P_DEFAULT));
}

void create_variable(hid_t file, const Variable& variable) {
  const std::size_t slash = variable.path.rfind('/');
  if (slash != std::string::npos) require_group(file, variable.path.substr(0, slash));
  create_dataset(file, variable);
  const Dataset dataset(file, variable.path);
  describe_variable(dataset.id(), variable);
  link_dimensions(file, dataset.id(), variable);
  if (!variable.values.empty()) write_values(dataset, variable.storage, 0, variable.values);
  write_grid(dataset, variable);
}

void write_values(const Dataset& dataset, Storage storage, std::size_t offset, std::span<const double> values,
                  hid_t transfer) {
  // If HDF5 had to convert the numbers, it would not write them collectively.
  const auto write = [&](const auto& numbers) {
    dataset.write(offset, numbers.size(), stored_type(storage), numbers.data(), transfer);
  };
  switch (storage) {
    case Storage::real: write(converted<double>(values, undefined)); break;
    case Storage::integer: write(converted<std::int64_t>(values, -1)); break;
    case Storage::code: write(converted<std::int8_t>(values, -1)); break;
    default: write(values);
  }
}

}  // namespace stochres

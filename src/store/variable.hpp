// Datasets as netCDF has them: with a meaning, a unit and named dimensions.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "core/schema.hpp"
#include "store/dataset.hpp"

namespace stochres {

/// Values travel as doubles: a key as the bits of one, and the bytes of a text or a column of strings as none.
/// Undefined integers are stored as -1.
enum class Storage { real, integer, code, key, text, string };

using TextAttributes = std::map<std::string, std::string>;

struct Variable {
  enum class Role { data, scale, bare_dimension };

  std::string path;
  Quantity quantity;
  Storage storage = Storage::real;
  Role role = Role::data;
  std::vector<std::string> scales;  ///< the paths of the dimensions of data
  Shape shape;
  TextAttributes attributes;
  int first_flag = 0;
  std::vector<double> values;  ///< if they are known beforehand
  Grid grid;                   ///< in place of `values` for an even scale, which can be as long as a record

  /// Stored as the quantity asks.
  static Variable of(const std::string& group, const Quantity& quantity);
  static Variable scale(const std::string& group, const Quantity& quantity, std::vector<double> values);
  static Variable even_scale(const std::string& group, const Quantity& quantity, Grid grid);
  /// A scale that counts 0, 1, ...
  static Variable counter(const std::string& group, const std::string& name, const std::string& meaning,
                          std::size_t size);
  /// A dimension without values, which takes no space.
  static Variable dimension(const std::string& group, const std::string& name, const std::string& meaning,
                            std::size_t size);

  /// With one more dimension.
  [[nodiscard]] Variable along(const Variable& dimension) const;
  [[nodiscard]] double bytes() const;
};

/// Opens a group, and creates what is missing of its path.
Handle require_group(hid_t file, const std::string& path);

/// Creates the dataset with its space, attributes and known values. Its dimensions must exist.
void create_variable(hid_t file, const Variable& variable);

/// Writes from the value `offset` on. Every NaN gets the same bits.
void write_values(const Dataset& dataset, Storage storage, std::size_t offset, std::span<const double> values,
                  hid_t transfer = H5P_DEFAULT);

}  // namespace stochres

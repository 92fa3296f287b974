// An axis along which a peak is sought. A position is a value, or its logarithm.
#pragma once

#include <map>
#include <vector>

#include "study/study.hpp"

namespace stochres {

class SearchAxis {
 public:
  /// `key` is that of an axis that is no list of cases.
  SearchAxis(const Study& study, const std::string& key);

  /// Its place among the coordinates.
  [[nodiscard]] std::size_t column() const { return column_; }
  [[nodiscard]] bool is_integer() const { return is_integer_; }
  /// Also for a list whose logarithms are more evenly spaced than its values.
  [[nodiscard]] bool is_logarithmic() const { return is_logarithmic_; }

  /// It rises with the value.
  [[nodiscard]] double position(double value) const;
  /// Within the range, and exact at its ends.
  [[nodiscard]] double value(double position) const;
  [[nodiscard]] double low() const { return position(least_); }
  [[nodiscard]] double high() const { return position(most_); }
  /// The change of the value with the position.
  [[nodiscard]] double slope(double position) const;
  /// The error of a position that is a `share` of the value. A range through zero counts at least one step of its grid.
  [[nodiscard]] double leeway(double position, double share) const;

  /// About `count` evenly spread values within `radius` of a position, rising. Where it can, it takes them from
  /// `known`, which gives values their trials.
  [[nodiscard]] std::vector<double> nodes(double centre, double radius, std::size_t count,
                                          const std::map<double, std::size_t>& known) const;

 private:
  [[nodiscard]] double lattice_value(double position, double spacing) const;

  std::size_t column_ = 0;
  std::size_t steps_ = 0;
  double least_ = 0;
  double most_ = 0;
  bool is_integer_ = false;
  bool is_logarithmic_ = false;
};

}  // namespace stochres

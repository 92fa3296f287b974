// A matrix that is too large for memory, in a file without a name. Rows in turn and columns in turn are both fast.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/file.hpp"

namespace stochres {

class Spill {
 public:
  /// The values start undefined. The file is made in `folder`, and about `cached` values stay in memory.
  Spill(const std::string& folder, std::size_t rows, std::size_t width, std::size_t cached);

  /// Called at each reading of a file, since work on such a matrix may take minutes.
  static inline void (*on_access)() = [] {};

  [[nodiscard]] std::size_t rows() const { return rows_; }
  /// Valid until the next call.
  std::span<double> row(std::size_t index, bool will_change);
  std::vector<double> column(std::size_t index);

 private:
  /// The file holds strips of neighbouring columns, each strip row by row.
  struct Strip {
    std::size_t first = 0;
    std::size_t width = 0;
  };

  [[nodiscard]] Strip strip_of(std::size_t column) const;
  void read(Strip strip, std::size_t first_row, std::span<double> values) const;
  void load_block(std::size_t first, std::size_t count);
  void store_block();

  File file_;
  std::size_t rows_;
  std::size_t width_;
  std::size_t strip_width_;
  std::size_t most_block_rows_;
  std::vector<double> block_;  ///< whole rows, from block_first_ on
  std::size_t block_first_ = 0;
  bool is_changed_ = false;
  std::optional<Strip> strip_;  ///< that strip_values_ holds
  std::vector<double> strip_values_;
};

}  // namespace stochres

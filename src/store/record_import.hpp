// The records of a result, back into a journal.
#pragma once

#include <string>
#include <vector>

#include "checkpoint/journal.hpp"
#include "checkpoint/manifest.hpp"
#include "store/dataset.hpp"

namespace stochres {

/// The point that is being imported.
struct ImportedPoint {
  Journal* journal = nullptr;
  std::size_t index = 0;
  std::uint64_t key = 0;
  std::span<const double> statuses;  ///< of its trials
  std::vector<RowCount> rows;        ///< copied so far

  [[nodiscard]] bool has(std::size_t trial) const {
    return trial < statuses.size() && statuses[trial] != static_cast<int>(Status::absent);
  }
};

/// The padding of a course is copied with it, and becomes padding again.
class CourseSource {
 public:
  CourseSource(hid_t result_group, std::string name, std::size_t axes);

  /// False after a stop.
  bool copy(ImportedPoint& point, const StopCheck& stop) const;

 private:
  std::string name_;
  Dataset values_;
  std::vector<std::uint64_t> recorded_;
  std::size_t length_ = 0;
  std::size_t width_ = 0;
};

/// Walks once through the rows, so it must be asked for consecutive points.
class ListingSource {
 public:
  ListingSource(hid_t result_group, std::string name, std::size_t first_point);

  /// False after a stop.
  bool copy(ImportedPoint& point, const StopCheck& stop);

 private:
  /// Loads the block that holds the next row. False at the end.
  bool load();

  std::string name_;
  std::vector<Dataset> columns_;  ///< point, trial, and the listing's own
  std::vector<std::vector<double>> block_;
  std::size_t block_start_ = 0;
  std::size_t next_ = 0;
};

}  // namespace stochres

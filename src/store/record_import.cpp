#include "store/record_import.hpp"

#include <algorithm>
#include <iterator>

namespace stochres {

CourseSource::CourseSource(hid_t result_group, std::string name, std::size_t axes)
    : name_(std::move(name)), values_(result_group, inside("records", name_)) {
  if (values_.shape().size() < axes + 2) throw HdfError(name_ + " has too few dimensions");
  recorded_ = Dataset(result_group, "records/recorded").keys(0, values_.shape()[axes]);
  length_ = values_.shape()[axes + 1];
  width_ = size_of(values_.shape(), axes + 2);
}

bool CourseSource::copy(ImportedPoint& point, const StopCheck& stop) const {
  for (std::size_t slot = 0; slot < recorded_.size(); ++slot) {
    if (!point.has(recorded_[slot]) || length_ * width_ == 0) continue;
    RecordSink sink(*point.journal, point.key, recorded_[slot]);
    const std::size_t start = (point.index * recorded_.size() + slot) * length_;
    const std::size_t most = piece_values / width_ + 1;
    for (std::size_t first = 0; first < length_; first += most) {
      if (stop()) return false;
      const std::size_t rows = std::min(most, length_ - first);
      const std::vector<double> values = values_.numbers((start + first) * width_, rows * width_);
      for (std::size_t row = 0; row < rows; ++row) sink.append(name_, std::span(values).subspan(row * width_, width_));
    }
    std::ranges::move(sink.flush(), std::back_inserter(point.rows));
  }
  return true;
}

ListingSource::ListingSource(hid_t result_group, std::string name, std::size_t first_point) : name_(std::move(name)) {
  const Handle group = open_object(result_group, name_);
  columns_.emplace_back(group, "point");
  columns_.emplace_back(group, "trial");
  for (const std::string& column : words_of(group, "fields")) columns_.emplace_back(group, column);
  block_.resize(columns_.size());
  const Dataset& points = columns_.front();
  for (std::size_t end = points.size(); next_ < end;) {
    const std::size_t middle = next_ + (end - next_) / 2;
    if (points.keys(middle, 1).front() < first_point) {
      next_ = middle + 1;
    } else {
      end = middle;
    }
  }
}

bool ListingSource::load() {
  if (next_ < block_start_ + block_.front().size()) return true;
  block_start_ = next_;
  const std::size_t count = std::min(piece_values / columns_.size(), columns_.front().size() - next_);
  for (std::size_t i = 0; i < columns_.size(); ++i) block_[i] = columns_[i].numbers(next_, count);
  return count > 0;
}

bool ListingSource::copy(ImportedPoint& point, const StopCheck& stop) {
  const auto cell = [&](std::size_t column) { return block_[column][next_ - block_start_]; };
  const auto is_of_point = [&] { return load() && cell(0) == static_cast<double>(point.index); };
  std::vector<double> row(columns_.size() - 2);
  while (is_of_point()) {
    const double trial = cell(1);
    RecordSink sink(*point.journal, point.key, static_cast<std::size_t>(trial));
    for (; is_of_point() && cell(1) == trial; ++next_) {
      if (next_ == block_start_ && stop()) return false;
      for (std::size_t i = 0; i < row.size(); ++i) row[i] = cell(i + 2);
      sink.append(name_, row);
    }
    std::ranges::move(sink.flush(), std::back_inserter(point.rows));
  }
  return true;
}

}  // namespace stochres

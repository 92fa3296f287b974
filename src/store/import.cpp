// The trials of a result, back into a journal. The file describes itself, so no study is needed.
#include <algorithm>
#include <iterator>

#include "parallel/sharing.hpp"
#include "store/record_import.hpp"
#include "store/result_file.hpp"
#include "store/result_reader.hpp"

namespace stochres {
namespace {

class GroupSource {
 public:
  GroupSource(const World& world, hid_t result_group)
      : keys_(result_group, "trials/key"),
        statuses_(result_group, "trials/status"),
        points_(share_of(world, keys_.size())) {
    const std::size_t axes = keys_.shape().size();
    trials_ = size_of(statuses_.shape(), axes);
    const Handle group = open_object(result_group, "trials");
    for (const std::string& name : words_of(group, "fields")) {
      fields_.push_back({name, size_of(values_.emplace_back(group, name).shape(), axes + 1)});
    }
    std::size_t width = 1;
    for (const Field& field : fields_) width += field.width;
    most_rows_ = piece_values / width + 1;
    for (const std::string& name : words_of(group, "courses")) courses_.emplace_back(result_group, name, axes);
    for (const std::string& name : words_of(group, "listings"))
      listings_.emplace_back(result_group, name, points_.begin);
  }

  /// Copies this rank's points. False after a stop.
  bool copy(Journal& journal, const StopCheck& stop) {
    const std::size_t most = piece_values / (1 + trials_) + 1;
    for (std::size_t first = points_.begin; first < points_.end; first += most) {
      if (!copy_piece(first, std::min(most, points_.end - first), journal, stop)) return false;
    }
    return true;
  }

 private:
  bool copy_piece(std::size_t first, std::size_t count, Journal& journal, const StopCheck& stop) {
    const std::vector<std::uint64_t> keys = keys_.keys(first, count);
    const std::vector<double> statuses = statuses_.numbers(first * trials_, count * trials_);
    for (std::size_t i = 0; i < count; ++i) {
      ImportedPoint point{&journal, first + i, keys[i], std::span(statuses).subspan(i * trials_, trials_)};
      const auto copy_record = [&](auto& record) { return record.copy(point, stop); };
      if (stop() || !std::ranges::all_of(courses_, copy_record) || !std::ranges::all_of(listings_, copy_record)) {
        return false;
      }
      for (std::size_t trial = 0; trial < trials_;) {
        TrialRange run{trial, 0};
        while (run.count < most_rows_ && point.has(run.end())) ++run.count;
        if (stop()) return false;
        if (run.count > 0) finish(point, run);
        trial += std::max<std::size_t>(run.count, 1);
      }
    }
    return true;
  }

  /// Makes sure that the fields hold `count` rows from `first` on. Rows are counted through all points, and rise.
  void load(std::size_t first, std::size_t count) {
    if (first + count <= loaded_.end()) return;
    loaded_ = {first, std::min(most_rows_, points_.end * trials_ - first)};
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      fields_[i].values = values_[i].numbers(first * fields_[i].width, loaded_.count * fields_[i].width);
    }
  }

  void finish(const ImportedPoint& point, TrialRange run) {
    load(point.index * trials_ + run.first, run.count);
    const std::size_t row = point.index * trials_ + run.first - loaded_.first;
    TrialTable trials{run.first};
    for (const double code : point.statuses.subspan(run.first, run.count)) {
      trials.status.push_back(static_cast<Status>(static_cast<int>(code)));
    }
    for (const Field& field : fields_) {
      const auto values = std::span(field.values).subspan(row * field.width, run.count * field.width);
      trials.fields.push_back({field.name, field.width, {values.begin(), values.end()}});
    }
    std::vector<RowCount> rows;
    std::ranges::copy_if(point.rows, std::back_inserter(rows),
                         [&](const RowCount& count) { return run.contains(count.trial); });
    point.journal->finish(point.key, trials, rows);
  }

  Dataset keys_;
  Dataset statuses_;
  Share points_;
  std::size_t trials_ = 0;
  std::vector<Dataset> values_;
  std::vector<Field> fields_;  ///< with the values of the rows `loaded_`
  TrialRange loaded_;
  std::size_t most_rows_ = 1;
  std::vector<CourseSource> courses_;
  std::vector<ListingSource> listings_;
};

}  // namespace

bool import_result(const World& world, const std::string& path, Journal& journal, const StopCheck& stop) {
  bool is_whole = true;
  world.together([&] {
    with_result(path, [&](hid_t file) {
      for (const std::string& group : groups_with(file, "axes")) {
        if (!has_object(file, inside(group, "trials"))) continue;
        is_whole = is_whole && GroupSource(world, open_object(file, group)).copy(journal, stop);
      }
    });
    journal.sync();
  });
  return !world.any(!is_whole);
}

}  // namespace stochres

// One rank's share of the points of a group, reduced and cut into pieces to write.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "store/layout.hpp"
#include "store/result_writer.hpp"

namespace stochres {

/// For each of several variables, the values that follow those of the piece before.
using Piece = std::vector<std::vector<double>>;

class PointPieces {
 public:
  /// `points` are those of the group from `first` on. All arguments must outlive it.
  PointPieces(const ResultGroup& result_group, const GroupLayout& layout, const CheckpointIndex& checkpoint_index,
              std::size_t first, std::span<const GroupPoint> points, const std::string& spill_folder)
      : result_group_(result_group),
        layout_(layout),
        checkpoint_index_(checkpoint_index),
        spill_folder_(spill_folder),
        points_(points),
        index_(first) {}

  /// In the order in which a piece has them.
  [[nodiscard]] std::vector<const Variable*> variables() const;
  /// Returns whether more will follow. A piece may end within the trials of a point.
  bool fill(Piece& piece);
  [[nodiscard]] const GroupReport& report() const { return report_; }

 private:
  [[nodiscard]] ReducedPoint reduce() const;
  [[nodiscard]] TrialTable read(const Experiment& experiment, std::span<const TrialRange> runs) const;
  /// These two return the number of values that they add.
  std::size_t begin_point(Piece& piece);
  std::size_t add_trial(const ReducedPoint& point, Piece& piece);

  const ResultGroup& result_group_;
  const GroupLayout& layout_;
  const CheckpointIndex& checkpoint_index_;
  const std::string& spill_folder_;
  std::span<const GroupPoint> points_;  ///< that are left
  std::size_t index_;                   ///< of the first of them
  std::optional<ReducedPoint> point_;   ///< that one, once it is begun
  std::size_t trial_ = 0;               ///< its next trial, with the row and the run that may hold it
  std::size_t row_ = 0;
  std::size_t run_ = 0;
  GroupReport report_;
};

}  // namespace stochres

// Fills the datasets of a group through MPI-IO. Everything here is collective.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "parallel/sharing.hpp"
#include "store/layout.hpp"
#include "store/result_writer.hpp"

namespace stochres {

/// Each rank looks at its share of the points. Empty if any was asked to stop.
std::optional<GroupSurvey> survey_group(const World& world, const ResultGroup& result_group,
                                        const CheckpointIndex& checkpoint_index, const StopCheck& stop);

class GroupWriter {
 public:
  /// Opens a file whose datasets exist.
  GroupWriter(const World& world, const std::string& path, const CheckpointIndex& checkpoint_index, StopCheck stop);

  /// `own` is this rank's share of the points. Returns nothing after a stop.
  std::optional<GroupReport> write_points(const ResultGroup& result_group, std::span<const GroupPoint> own,
                                          const std::vector<PointVariable>& variables);
  /// False after a stop.
  bool write_record(const RecordTable& table);
  /// Syncs what every node has written.
  void close();

 private:
  /// For each variable, its values in consecutive items: points or rows.
  using Piece = std::vector<std::vector<double>>;
  /// Fills the piece with the first of the items, at least one, and returns their number.
  using Gather = std::function<std::size_t(Share items, Piece& piece)>;

  bool write_pieces(const std::vector<const Variable*>& variables, std::size_t items, const Gather& gather);
  [[nodiscard]] ReducedPoint reduce(const ResultGroup& result_group, std::size_t index, const GroupPoint& point) const;
  void gather_rows(const RecordTable& table, Share rows, Piece& piece) const;

  const World* world_;
  const CheckpointIndex* checkpoint_index_;
  StopCheck stop_;
  std::optional<Handle> file_;
  std::optional<Handle> transfer_;
};

}  // namespace stochres

// Fills the datasets of a group through MPI-IO. Everything here is collective.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "parallel/sharing.hpp"
#include "store/point_pieces.hpp"
#include "store/result_writer.hpp"

namespace stochres {

/// Each rank looks at its share of the points. Empty if any was asked to stop.
std::optional<GroupSurvey> survey_group(const World& world, const ResultGroup& result_group,
                                        const CheckpointIndex& checkpoint_index, const StopCheck& stop);

class GroupWriter {
 public:
  /// Opens a file whose datasets exist. Large tables spill into its folder.
  GroupWriter(const World& world, const std::string& path, const CheckpointIndex& checkpoint_index, StopCheck stop);

  /// `own` is this rank's share of the points. Returns nothing after a stop.
  std::optional<GroupReport> write_points(const ResultGroup& result_group, std::span<const GroupPoint> own,
                                          const GroupLayout& layout);
  /// False after a stop.
  bool write_record(const RecordTable& table);
  /// Syncs what every node has written.
  void close();

 private:
  /// Adds this rank's next values to an empty piece. Returns whether more will follow.
  using Gather = std::function<bool(Piece& piece)>;

  /// Each rank writes its share of `items` points or rows.
  bool write_pieces(const std::vector<const Variable*>& variables, std::size_t items, const Gather& gather);
  /// For a call of HDF5 that waits for all ranks.
  void call_together(const std::function<void()>& call, double slowness = 1) const;
  void gather_rows(const RecordTable& table, Share rows, Piece& piece) const;

  const World* world_;
  const CheckpointIndex* checkpoint_index_;
  std::string folder_;
  StopCheck stop_;
  std::optional<Handle> file_;
  std::optional<Handle> transfer_;
};

}  // namespace stochres

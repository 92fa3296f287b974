// Writes the result from the frames of a checkpoint, with parallel HDF5. docs/results.md gives the layout.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "adaptive/optimum.hpp"
#include "checkpoint/checkpoint.hpp"
#include "parallel/world.hpp"
#include "store/result_group.hpp"
#include "study/point_messages.hpp"

namespace stochres {

/// The attributes of the root, and /inputs.
struct ResultHeader {
  Source source;
  Shard shard;
  std::string title;
  std::string study;  ///< the name of its kind
  std::string version;
  std::string commit;
  std::string instruction_set;
  std::string arithmetic;  ///< as in Manifest
  std::uint32_t first_revision = current_revision;
  Surroundings surroundings;
  bool is_partial = false;
};

struct FailedPoint {
  std::size_t point = 0;  ///< its number in the group
  Status status = Status::ok;

  void archive(Archive& io) { io(point, status); }
};

/// What the points of a group have to say, by rising point.
struct GroupReport {
  std::vector<FailedPoint> failed;
  std::vector<PointWarning> told;    ///< warnings that a launch gives in other words, or at its start
  std::vector<PointWarning> untold;  ///< those that only the finished trials show

  /// Of both kinds.
  [[nodiscard]] std::vector<PointWarning> warnings() const;
};

/// Every call is collective, takes the same arguments on every rank, and throws on every rank or on none.
/// The file grows inside the checkpoint's folder; without commit() it is removed, and an earlier result stays.
class ResultWriter {
 public:
  ResultWriter(const World& world, const Checkpoint& checkpoint, const ResultHeader& header);
  /// For a file that grows as `draft` instead.
  ResultWriter(const World& world, std::string output, std::string draft, const ResultHeader& header);
  ResultWriter(const ResultWriter&) = delete;
  ResultWriter& operator=(const ResultWriter&) = delete;
  ~ResultWriter();

  /// Returns nothing if any rank was asked to stop. The warnings are on rank 0 alone.
  /// Throws IoError if the index lacks a trial of the group.
  [[nodiscard]] std::optional<GroupReport> write(const ResultGroup& result_group,
                                                 const CheckpointIndex& checkpoint_index, const StopCheck& stop);

  /// `axes` tell the searches apart, and `optima` has one for each of their points.
  void write_optima(const Study& study, const std::vector<Axis>& axes, const std::vector<Optimum>& optima);

  /// Adds rank 0's list to a group that has been written; "" is the root.
  void write_warnings(const std::string& group, const std::vector<PointWarning>& warnings);

  /// Adds /run from rank 0's `launches`, syncs, and gives the file its name.
  void commit(const std::vector<LaunchRecord>& launches);

 private:
  const World* world_;
  std::string output_;
  std::string draft_;
};

}  // namespace stochres

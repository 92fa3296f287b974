#include "store/group_writer.hpp"

#include <fcntl.h>

#include <algorithm>
#include <cstdlib>
#include <iterator>

#include "core/file.hpp"
#include "parallel/roll_call.hpp"

namespace stochres {
namespace {

/// Without locks, ROMIO fails where it would read, change and write back a stretch of the file.
class FileHints {
 public:
  FileHints() {
    check_mpi(MPI_Info_create(&info), "MPI_Info_create");
    check_mpi(MPI_Info_set(info, "romio_ds_write", "disable"), "MPI_Info_set");
  }
  FileHints(const FileHints&) = delete;
  FileHints& operator=(const FileHints&) = delete;
  ~FileHints() { MPI_Info_free(&info); }

  MPI_Info info = MPI_INFO_NULL;
};

/// The warnings of all ranks on rank 0, by rising point. They travel in pieces, since one message of MPI is limited.
std::vector<PointWarning> gathered(const World& world, std::span<const PointWarning> own) {
  const std::size_t most = piece_values / static_cast<std::size_t>(world.size()) + 1;
  std::vector<PointWarning> all;
  while (world.any(!own.empty())) {
    const std::span<const PointWarning> piece = own.first(std::min(most, own.size()));
    own = own.subspan(piece.size());
    for (const Bytes& bytes : world.gather(to_bytes(std::vector(piece.begin(), piece.end())))) {
      std::ranges::move(from_bytes<std::vector<PointWarning>>(bytes), std::back_inserter(all));
    }
  }
  std::ranges::stable_sort(all, {}, &PointWarning::point);
  return all;
}

}  // namespace

std::optional<GroupSurvey> survey_group(const World& world, const ResultGroup& result_group,
                                        const CheckpointIndex& checkpoint_index, const StopCheck& stop) {
  const Share share = share_of(world, result_group.size());
  std::vector<GroupSurvey> own{GroupSurvey(result_group.schema)};
  std::size_t index = share.begin;
  world.together([&] {
    for (; index < share.end && !stop(); ++index) {
      GroupPoint& point = own.front().own_points.emplace_back(result_group.point(index));
      if (result_group.is_partial) {
        // Records keep the places of their trials, finished or not.
        const std::vector<std::size_t>& recorded = result_group.schema.recorded;
        const std::size_t least = std::min(point.trials.end(), recorded.empty() ? 1 : recorded.back() + 1);
        own.front().trials = std::max(own.front().trials, least);
        const std::vector<TrialRange> runs = checkpoint_index.finished(point.key, point.trials);
        point.trials =
            runs.empty() ? TrialRange{} : TrialRange{point.trials.first, runs.back().end() - point.trials.first};
      } else if (!checkpoint_index.missing(point.key, point.trials).empty()) {
        throw IoError("finished trials have gone from the checkpoint; run again to compute them");
      }
      own.front().add_point(result_group, index, point);
      own.front().add_records(result_group.schema, index, point, checkpoint_index);
    }
  });
  if (world.any(index < share.end)) return {};
  GroupSurvey whole(result_group.schema);
  for (const GroupSurvey& part : joined(world, own)) whole.add(part);
  whole.own_points = std::move(own.front().own_points);
  return whole;
}

GroupWriter::GroupWriter(const World& world, const std::string& path, const CheckpointIndex& checkpoint_index,
                         StopCheck stop)
    : world_(&world), checkpoint_index_(&checkpoint_index), folder_(parent_of(path)), stop_(std::move(stop)) {
  // HDF5 needs no shared file pointer. Open MPI's leave files and a named semaphore behind when a run is killed, and
  // overrun a buffer on a long path.
  setenv("OMPI_MCA_sharedfp", "^sm,lockedfile", 0);
  // The ROMIO of Open MPI 5 drops the hints. It needs no lock if each rank writes its plain stretches by itself.
  bool has_locks = false;
  world.together([&] { has_locks = File(path, O_RDONLY).can_be_locked(); });
  const H5FD_mpio_xfer_t mode = world.any(!has_locks) ? H5FD_MPIO_INDEPENDENT : H5FD_MPIO_COLLECTIVE;
  call_together([&] {
    const Handle access = file_access();
    checked(H5Pset_fapl_mpio(access, world.comm(), FileHints().info));
    checked(H5Pset_all_coll_metadata_ops(access, true));
    checked(H5Pset_dxpl_mpio(transfer_.emplace(H5Pcreate(H5P_DATASET_XFER)), mode));
    file_.emplace(H5Fopen(path.c_str(), H5F_ACC_RDWR, access));
  });
}

void GroupWriter::call_together(const std::function<void()>& call, double slowness) const {
  world_->together([&] {
    const BlockingCall blocking(slowness);
    call();
  });
}

void GroupWriter::close() {
  constexpr double sync_slowness = 4;
  call_together([&] { checked(H5Fflush(*file_, H5F_SCOPE_GLOBAL)); }, sync_slowness);
  call_together([&] { file_->close(); });
}

bool GroupWriter::write_pieces(const std::vector<const Variable*>& variables, std::size_t items, const Gather& gather) {
  if (items == 0) return true;
  const Share share = share_of(*world_, items);
  std::vector<Dataset> datasets;
  std::vector<std::size_t> offsets;
  call_together([&] {
    for (const Variable* variable : variables)
      offsets.push_back(datasets.emplace_back(*file_, variable->path).size() / items * share.begin);
  });
  for (bool has_more = share.begin < share.end; world_->any(has_more);) {
    Piece piece(variables.size());
    world_->together([&] { has_more = has_more && gather(piece); });
    if (world_->any(stop_())) return false;
    for (std::size_t i = 0; i < variables.size(); ++i) {
      if (datasets[i].size() == 0) continue;
      call_together([&] { write_values(datasets[i], variables[i]->storage, offsets[i], piece[i], *transfer_); });
      offsets[i] += piece[i].size();
    }
  }
  return true;
}

std::optional<GroupReport> GroupWriter::write_points(const ResultGroup& result_group, std::span<const GroupPoint> own,
                                                     const GroupLayout& layout) {
  PointPieces pieces(result_group, layout, *checkpoint_index_, share_of(*world_, result_group.size()).begin, own,
                     folder_);
  if (!write_pieces(pieces.variables(), result_group.size(), [&](Piece& piece) { return pieces.fill(piece); }))
    return {};
  const GroupReport& report = pieces.report();
  return GroupReport{joined(*world_, report.failed), gathered(*world_, report.told), gathered(*world_, report.untold)};
}

void GroupWriter::gather_rows(const RecordTable& table, Share rows, Piece& piece) const {
  std::vector<double> values((rows.end - rows.begin) * table.width, undefined);
  auto i = static_cast<std::size_t>(std::ranges::upper_bound(table.starts, rows.begin) - table.starts.begin());
  for (i -= i > 0 ? 1 : 0; i < table.starts.size() && table.starts[i] < rows.end; ++i) {
    const Segment& segment = table.segments[i];
    const std::size_t first = std::max(rows.begin, table.starts[i]);
    const std::size_t end = std::min(rows.end, table.starts[i] + segment.rows);
    if (first >= end) continue;
    checkpoint_index_->read_rows(
        segment.key, segment.trial, table.record, first - table.starts[i], table.width,
        std::span(values).subspan((first - rows.begin) * table.width, (end - first) * table.width));
    if (!table.is_listing) continue;
    piece[0].insert(piece[0].end(), end - first, static_cast<double>(segment.point));
    piece[1].insert(piece[1].end(), end - first, static_cast<double>(segment.trial));
  }
  if (table.is_listing) {
    for (std::size_t at = 0; at < values.size(); at += table.width) {
      for (std::size_t column = 0; column < table.width; ++column) piece[2 + column].push_back(values[at + column]);
    }
  } else {
    piece[0] = std::move(values);
  }
}

bool GroupWriter::write_record(const RecordTable& table) {
  std::vector<const Variable*> variables;
  variables.reserve(table.variables.size());
  for (const Variable& variable : table.variables) variables.push_back(&variable);
  const std::size_t most = piece_values / std::max<std::size_t>(table.width, 1) + 1;
  Share left = share_of(*world_, table.rows);
  return write_pieces(variables, table.rows, [&](Piece& piece) {
    const Share rows{left.begin, std::min(left.end, left.begin + most)};
    gather_rows(table, rows, piece);
    left.begin = rows.end;
    return left.begin < left.end;
  });
}

}  // namespace stochres

#include "store/group_writer.hpp"

#include <algorithm>
#include <cstdlib>
#include <iterator>

#include "adaptive/until.hpp"
#include "core/stopwatch.hpp"

namespace stochres {
namespace {

/// A piece of points ends after this time, so that a stop is seen soon.
constexpr double piece_seconds = 0.2;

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
      const GroupPoint& point = own.front().own_points.emplace_back(result_group.point(index));
      if (!checkpoint_index.missing(point.key, point.trials).empty()) {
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
    : world_(&world), checkpoint_index_(&checkpoint_index), stop_(std::move(stop)) {
  // HDF5 needs no shared file pointer. Open MPI's leave files and a named semaphore behind when a run is killed, and
  // overrun a buffer on a long path.
  setenv("OMPI_MCA_sharedfp", "^sm,lockedfile", 0);
  world.together([&] {
    const Handle access = file_access();
    checked(H5Pset_fapl_mpio(access, world.comm(), MPI_INFO_NULL));
    checked(H5Pset_all_coll_metadata_ops(access, true));
    checked(H5Pset_dxpl_mpio(transfer_.emplace(H5Pcreate(H5P_DATASET_XFER)), H5FD_MPIO_COLLECTIVE));
    file_.emplace(H5Fopen(path.c_str(), H5F_ACC_RDWR, access));
  });
}

void GroupWriter::close() {
  world_->together([&] { checked(H5Fflush(*file_, H5F_SCOPE_GLOBAL)); });
  world_->together([&] { file_->close(); });
}

bool GroupWriter::write_pieces(const std::vector<const Variable*>& variables, std::size_t items, const Gather& gather) {
  std::vector<Dataset> datasets;
  world_->together([&] {
    for (const Variable* variable : variables) datasets.emplace_back(*file_, variable->path);
  });
  for (Share left = share_of(*world_, items); world_->any(left.begin < left.end);) {
    Piece piece(variables.size());
    std::size_t count = 0;
    world_->together([&] { count = left.begin < left.end ? gather(left, piece) : 0; });
    if (world_->any(stop_())) return false;
    for (std::size_t i = 0; i < variables.size(); ++i) {
      const std::size_t width = datasets[i].size() / items;
      if (width == 0) continue;
      world_->together(
          [&] { write_values(datasets[i], variables[i]->storage, left.begin * width, piece[i], *transfer_); });
    }
    left.begin += count;
  }
  return true;
}

ReducedPoint GroupWriter::reduce(const ResultGroup& result_group, std::size_t index, const GroupPoint& point) const {
  const std::unique_ptr<Experiment> experiment = result_group.experiment(index);
  ReducedPoint reduced{point.key, experiment->extent(),
                       experiment->blank_trials(result_group.schema, point.trials.first, point.trials.count)};
  checkpoint_index_->read(point.key, reduced.trials);
  reduced.summary = experiment->summarise(result_group.schema, reduced.trials);
  reduced.kept = reduced.trials.size();
  reduced.told = experiment->warnings();
  if (reduced.summary.status == Status::not_converged)
    reduced.told.push_back({"study", "did not converge: " + result_group.failure});
  if (reduced.summary.status != Status::diverged) {
    reduced.untold = experiment->review(reduced.trials, reduced.summary);
    if (const std::optional<Until>& until = result_group.until) {
      warn_of_missed_targets(*until, reduced.summary, reduced.kept, reduced.told);
      warn_of_zero_targets(*until, reduced.summary, reduced.kept, reduced.untold);
    }
    return reduced;
  }
  reduced.told.push_back({"time.dt", "a trial diverged; try a smaller step"});

  // Reducing rewrites some fields, and a diverged point is not reduced. What its fields hold would tell whether it had
  // been extended or merged. Only the trials from which a round may have been decided are kept, reduced by themselves.
  const std::vector<Status>& statuses = reduced.trials.status;
  const auto sound = static_cast<std::size_t>(std::ranges::find(statuses, Status::diverged) - statuses.begin());
  reduced.kept = result_group.first_round > 0 && sound >= result_group.first_round ? sound : 0;
  TrialTable kept = experiment->blank_trials(result_group.schema, point.trials.first, reduced.kept);
  checkpoint_index_->read(point.key, kept);
  experiment->summarise(result_group.schema, kept);
  for (std::size_t row = 0; row < kept.size(); ++row) reduced.trials.copy_row(row, kept, row);
  return reduced;
}

std::optional<GroupReport> GroupWriter::write_points(const ResultGroup& result_group, std::span<const GroupPoint> own,
                                                     const std::vector<PointVariable>& variables) {
  std::vector<const Variable*> plain;
  std::size_t width = 0;
  for (const PointVariable& each : variables) {
    plain.push_back(&each.variable);
    width += each.width;
  }
  GroupReport own_report;
  const bool is_whole = write_pieces(plain, result_group.size(), [&](Share points, Piece& piece) {
    const Stopwatch watch;
    for (std::size_t index = points.begin;;) {
      const ReducedPoint point = reduce(result_group, index, own[own.size() - (points.end - index)]);
      if (point.summary.status != Status::ok) own_report.failed.push_back({index, point.summary.status});
      const auto number = static_cast<std::int64_t>(index);
      for (const Warning& warning : point.told) own_report.told.push_back({number, warning});
      for (const Warning& warning : point.untold) own_report.untold.push_back({number, warning});
      for (std::size_t i = 0; i < variables.size(); ++i) {
        piece[i].resize(piece[i].size() + variables[i].width, undefined);
        variables[i].fill(point, std::span(piece[i]).last(variables[i].width));
      }
      const std::size_t count = ++index - points.begin;
      if (index == points.end || count * width >= piece_values || watch.seconds() > piece_seconds) return count;
    }
  });
  if (!is_whole) return {};
  return GroupReport{joined(*world_, own_report.failed), gathered(*world_, own_report.told),
                     gathered(*world_, own_report.untold)};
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
    for (std::size_t at = 0; at < values.size(); ++at) piece[2 + at % table.width].push_back(values[at]);
  } else {
    piece[0] = std::move(values);
  }
}

bool GroupWriter::write_record(const RecordTable& table) {
  std::vector<const Variable*> variables;
  variables.reserve(table.variables.size());
  for (const Variable& variable : table.variables) variables.push_back(&variable);
  const std::size_t most = piece_values / std::max<std::size_t>(table.width, 1) + 1;
  return write_pieces(variables, table.rows, [&](Share rows, Piece& piece) {
    rows.end = std::min(rows.end, rows.begin + most);
    gather_rows(table, rows, piece);
    return rows.end - rows.begin;
  });
}

}  // namespace stochres

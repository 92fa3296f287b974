// Rank 0 alone creates the datasets, since HDF5 would have every rank repeat that work. Then all ranks fill them.
#include "store/result_writer.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <iterator>

#include "checkpoint/folder.hpp"
#include "core/file.hpp"
#include "store/group_writer.hpp"
#include "store/optimum_table.hpp"
#include "store/result_file.hpp"

namespace stochres {
namespace {

/// Runs `action` on rank 0, and has its errors name the user's file.
void edit_alone(const World& world, const std::string& output, const std::function<void()>& action) {
  on_master(world, [&] {
    try {
      action();
    } catch (const HdfError& error) {
      throw IoError(fmt::format("cannot write {}: {}", output, error.what()));
    }
  });
}

Handle create_result(const std::string& path) {
  const Handle access = file_access();
  const Handle properties(H5Pcreate(H5P_FILE_CREATE));
  checked(H5Pset_obj_track_times(properties, false));
  checked(H5Pset_link_creation_order(properties, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
  return Handle(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, properties, access));
}

Handle reopen_result(const std::string& path) { return Handle(H5Fopen(path.c_str(), H5F_ACC_RDWR, file_access())); }

void add_to_result(const std::string& path, const std::function<void(hid_t)>& add) {
  Handle file = reopen_result(path);
  add(file);
  file.close();
  // A full disk shows here, on one rank and in plain words, and not within a collective write.
  File(path, O_WRONLY).reserve();
}

void create_datasets(const std::string& path, const GroupLayout& layout) {
  add_to_result(path, [&](hid_t file) {
    for (const Variable* variable : layout.variables()) create_variable(file, *variable);
    for (const auto& [name, attributes] : layout.groups) {
      const Handle group = require_group(file, name);
      for (const auto& [attribute, text] : attributes) set_text(group, attribute.c_str(), text);
    }
  });
}

void discard_draft(const World& world, const std::string& path) {
  std::error_code ignored;  // the next launch removes what stays
  if (world.is_master()) std::filesystem::remove(path, ignored);
}

}  // namespace

std::vector<PointWarning> GroupReport::warnings() const {
  std::vector<PointWarning> all;
  std::ranges::merge(told, untold, std::back_inserter(all), {}, &PointWarning::point, &PointWarning::point);
  return all;
}

ResultWriter::ResultWriter(const World& world, const Checkpoint& checkpoint, const ResultHeader& header)
    : ResultWriter(world, checkpoint.output(), draft_path(checkpoint.folder() + "/result"), header) {}

ResultWriter::ResultWriter(const World& world, std::string output, std::string draft, const ResultHeader& header)
    : world_(&world), output_(std::move(output)), draft_(std::move(draft)) {
  try {
    edit_alone(world, output_, [&] {
      Handle file = create_result(draft_);
      write_header(file, header);
      file.close();
    });
  } catch (const IoError&) {
    discard_draft(world, draft_);
    throw;
  }
}

ResultWriter::~ResultWriter() { discard_draft(*world_, draft_); }

std::optional<GroupReport> ResultWriter::write(const ResultGroup& result_group, const CheckpointIndex& checkpoint_index,
                                               const StopCheck& stop) {
  std::optional<GroupSurvey> survey = survey_group(*world_, result_group, checkpoint_index, stop);
  if (!survey) return {};
  const std::vector<GroupPoint> own = std::move(survey->own_points);
  const GroupLayout layout = lay_out(result_group, std::move(*survey));
  edit_alone(*world_, output_, [&] { create_datasets(draft_, layout); });
  try {
    GroupWriter writer(*world_, draft_, checkpoint_index, stop);
    std::optional<GroupReport> report = writer.write_points(result_group, own, layout);
    if (!report) return {};
    for (const RecordTable& table : layout.records) {
      if (!writer.write_record(table)) return {};
    }
    writer.close();
    return report;
  } catch (const IoError& error) {
    throw IoError(fmt::format("cannot write {}: {}", output_, error.what()));
  }
}

void ResultWriter::write_optima(const Study& study, const std::vector<Axis>& axes, const std::vector<Optimum>& optima) {
  edit_alone(*world_, output_, [&] { create_datasets(draft_, lay_out_optima(study, axes, optima)); });
}

void ResultWriter::write_warnings(const std::string& group, const std::vector<PointWarning>& warnings) {
  edit_alone(*world_, output_,
             [&] { add_to_result(draft_, [&](hid_t file) { write_warning_list(file, group, warnings); }); });
}

void ResultWriter::commit(const std::vector<LaunchRecord>& launches) {
  edit_alone(*world_, output_, [&] {
    Handle file = reopen_result(draft_);
    write_launches(file, launches);
    file.close();
    File(draft_, O_WRONLY).sync();
    rename_durably(draft_, output_);
  });
}

}  // namespace stochres

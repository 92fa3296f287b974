#include "store/result_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/text.hpp"
#include "store/variable.hpp"

namespace stochres {
namespace {

std::vector<std::pair<Quantity, double LaunchRecord::*>> launch_columns() {
  return {{Quantity::integer("ranks", "ranks"), &LaunchRecord::ranks},
          {Quantity::integer("tasks", "tasks"), &LaunchRecord::tasks},
          {{"unit_steps", "steps of single units"}, &LaunchRecord::unit_steps},
          {{"wall_seconds", "wall time", "s"}, &LaunchRecord::wall_seconds},
          {{"setup_seconds", "mean time spent setting up", "s"}, &LaunchRecord::setup_seconds},
          {{"compute_seconds", "mean time spent computing", "s"}, &LaunchRecord::compute_seconds},
          {{"checkpoint_seconds", "mean time spent on checkpoints", "s"}, &LaunchRecord::checkpoint_seconds},
          {{"idle_seconds", "mean time spent waiting", "s"}, &LaunchRecord::idle_seconds},
          {{"write_seconds", "mean time spent writing the result", "s"}, &LaunchRecord::write_seconds},
          {Quantity::integer("peak_bytes", "largest resident memory of any rank"), &LaunchRecord::peak_bytes}};
}

/// Each is an attribute of the root, with a line for each value.
constexpr std::array surrounding_lists{std::pair{"toolchain", &Surroundings::toolchains},
                                       std::pair{"petsc_options", &Surroundings::petsc_options}};

std::string input_name(std::size_t index) { return fmt::format("file{}", index); }

void write_input(hid_t file, std::size_t index, const Source::File& input) {
  const Variable byte = Variable::dimension("inputs", input_name(index) + "_byte", "byte", input.text.size());
  Variable text = Variable::of("inputs", {input_name(index), "text of an input file"}).along(byte);
  text.storage = Storage::text;
  text.attributes = {{"name", input.name}};
  create_variable(file, byte);
  create_variable(file, text);
  Dataset(file, text.path).write(0, input.text.size(), H5T_NATIVE_UINT8, input.text.data());
}

Source read_source(hid_t file) {
  Source source{text_of(file, "deck"), text_of(file, "deck_resolved")};
  for (std::size_t i = 0; has_object(file, inside("inputs", input_name(i))); ++i) {
    const Dataset input(file, inside("inputs", input_name(i)));
    source.files.push_back({text_of(input.id(), "name"), input.text()});
  }
  return source;
}

std::vector<LaunchRecord> read_launches(hid_t file) {
  std::vector<LaunchRecord> launches(Dataset(file, "run/launch").size());
  for (const auto& [quantity, member] : launch_columns()) {
    const std::vector<double> values = Dataset(file, inside("run", quantity.name)).numbers(0, launches.size());
    for (std::size_t i = 0; i < launches.size(); ++i) launches[i].*member = values[i];
  }
  return launches;
}

}  // namespace

void write_header(hid_t file, const ResultHeader& header) {
  set_integer(file, "format_version", format_version);
  set_text(file, "title", header.title);
  set_text(file, "study", header.study);
  set_text(file, "deck", header.source.written);
  set_text(file, "deck_resolved", header.source.resolved);
  set_text(file, "version", header.version);
  set_text(file, "commit", header.commit);
  set_text(file, "instruction_set", header.instruction_set);
  set_text(file, "arithmetic", header.arithmetic);
  set_integer(file, "revision", current_revision);
  set_integer(file, "first_revision", header.first_revision);
  for (const auto& [name, list] : surrounding_lists) {
    if (!(header.surroundings.*list).empty()) set_text(file, name, join(header.surroundings.*list, "\n"));
  }
  if (header.is_partial) set_integer(file, "partial", 1);
  if (header.shard.count > 1) {
    set_integer(file, "shard_index", static_cast<std::int64_t>(header.shard.index));
    set_integer(file, "shard_count", static_cast<std::int64_t>(header.shard.count));
  }
  for (std::size_t i = 0; i < header.source.files.size(); ++i) write_input(file, i, header.source.files[i]);
}

void write_launches(hid_t file, const std::vector<LaunchRecord>& launches) {
  const Variable launch = Variable::counter("run", "launch", "launch", launches.size());
  create_variable(file, launch);
  for (const auto& [quantity, member] : launch_columns()) {
    Variable column = Variable::of("run", quantity).along(launch);
    for (const LaunchRecord& each : launches) column.values.push_back(each.*member);
    create_variable(file, column);
  }
  Variable restarts = Variable::of("run", Quantity::integer("restarts", "launches after the first"));
  restarts.values = {std::max(static_cast<double>(launches.size()) - 1, 0.0)};
  create_variable(file, restarts);
}

Manifest read_manifest(hid_t file) {
  Manifest manifest{read_source(file), {}, text_of(file, "arithmetic"), read_launches(file)};
  const auto revision = [&](const char* name) {
    return has_attribute(file, name) ? static_cast<std::uint32_t>(integer_of(file, name)) : 1;
  };
  manifest.revision = revision("revision");
  manifest.first_revision = revision("first_revision");
  for (const auto& [name, list] : surrounding_lists) {
    if (has_attribute(file, name)) manifest.surroundings.*list = split(text_of(file, name), '\n');
  }
  if (has_attribute(file, "shard_count")) {
    manifest.shard = {static_cast<std::size_t>(integer_of(file, "shard_index")),
                      static_cast<std::size_t>(integer_of(file, "shard_count"))};
  }
  return manifest;
}

}  // namespace stochres

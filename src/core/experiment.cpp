#include "core/experiment.hpp"

#include <algorithm>

#include "core/spill.hpp"

namespace stochres {

TrialTable Experiment::blank_trials(const Schema& schema, std::size_t first, std::size_t count,
                                    const std::string& spill_folder) const {
  const Extent grids = extent();
  const auto width_of = [&](const Quantity& field) {
    return field.dimension.empty() ? 1 : grids.at(field.dimension).size;
  };
  std::size_t wide = 0;
  for (const Quantity& field : schema.fields) wide += width_of(field) > 1 ? width_of(field) : 0;
  const bool spills = !spill_folder.empty() && wide * count > most_held_values;
  TrialTable trials{first, std::vector<Status>(count, Status::absent), {}};
  for (const Quantity& field : schema.fields) {
    const std::size_t width = width_of(field);
    if (spills && width > 1) {
      const auto spill = std::make_shared<Spill>(spill_folder, count, width, most_held_values * width / wide);
      trials.fields.push_back({field.name, width, {}, spill});
    } else {
      trials.add_field(field.name, width);
    }
  }
  return trials;
}

Summary Experiment::summarise(const Schema& schema, TrialTable& trials) const {
  Summary summary;
  for (const Status status : trials.status) summary.status = std::max(summary.status, status);
  if (summary.status == Status::diverged || trials.size() == 0) return summary;
  reduce(trials, summary);
  for (const Quantity& output : schema.outputs) {
    const Field* field = trials.find(output.name);
    if (field == nullptr || summary.outputs.contains(output.name)) continue;
    std::vector<Estimate>& means = summary.outputs[output.name];
    for (std::size_t i = 0; i < field->width; ++i) means.push_back(mean_of(field->column(i), groups()));
  }
  return summary;
}

}  // namespace stochres

#include "core/experiment.hpp"

#include <algorithm>

namespace stochres {

TrialTable Experiment::blank_trials(const Schema& schema, std::size_t first, std::size_t count) const {
  const Extent grids = extent();
  TrialTable trials{first, std::vector<Status>(count, Status::absent), {}};
  for (const Quantity& field : schema.fields) {
    trials.add_field(field.name, field.dimension.empty() ? 1 : grids.at(field.dimension).size);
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

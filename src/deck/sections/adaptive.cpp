#include "deck/sections/adaptive.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "adaptive/trial_store.hpp"
#include "core/limits.hpp"
#include "core/text.hpp"
#include "deck/values.hpp"
#include "study/axis_names.hpp"

namespace stochres {
namespace {

/// With fewer trials, or groups of them, an error is too uncertain to act on.
constexpr std::size_t trusted_trials = 16;

Options read_apart(Reading& reading, DeckNode& node, const Type& type, const std::vector<std::string>& others = {}) {
  read_options(reading, node, type, type.name, Sweeps::refused, others);
  std::vector<Options>& sections = reading.study.settings.sections;
  Options options = std::move(sections.back());
  sections.pop_back();
  return options;
}

/// The key of the axis that a name or a dotted key stands for.
std::string searched_key(const Study& study, const DeckNode& over, const std::string& name) {
  std::vector<std::string> names;
  std::vector<std::string> keys;
  for (const Column* column : study.columns()) {
    names.push_back(column->quantity.name);
    if (column->key == name || column->key.ends_with("." + name) || qualified_name(column->key) == name) {
      keys.push_back(column->key);
    }
  }
  if (keys.empty()) {
    over.refuse(fmt::format("'{}' is no axis; {}", excerpt(name),
                            names.empty() ? "give its key a coarse grid of values" : suggestion(name, names)));
  }
  if (keys.size() > 1) over.refuse(fmt::format("'{}' may mean {}; write the whole key", name, join(keys, " or ")));
  const Axis& axis = *study.axis_of(keys.front());
  if (axis.is_cases) over.refuse(keys.front() + " is set by the cases; a search needs an axis of its own");
  if (axis.size() < 3) over.refuse(keys.front() + " needs at least 3 values to show a peak");
  return keys.front();
}

/// To a search, a point that the deck could not hold is one without a value. The delay of a map has such gaps.
void warn_of_gaps(Reading& reading, const std::string& key) {
  const Study& study = reading.study;
  const std::vector<const Column*> columns = study.columns();
  const auto column = std::ranges::find(columns, key, &Column::key);
  if ((*column)->quantity.is_integer) return;
  Coordinates between = study.coordinates(0);
  double& value = between.at(static_cast<std::size_t>(column - columns.begin()));
  value += ((*column)->values.at(1) - value) / std::numbers::pi;
  try {
    static_cast<void>(study.experiment(between));
  } catch (const KeyError& error) {
    reading.warnings.add(reading.place_of("optimum.over"), "optimum.over",
                         fmt::format("a search adds values between those of the grid, but {} = {:.4g} is refused ({}); "
                                     "it may then flag a peak within the range as edge, so take a finer grid instead",
                                     key, value, error.what()));
  }
}

/// Reports a name that is no output of one number.
const Quantity* named_output(Reading& reading, const std::string& key, const std::string& name,
                             const std::vector<Quantity>& outputs) {
  std::vector<std::string> names;
  for (const Quantity& output : outputs) {
    if (output.name == name) return &output;
    names.push_back(output.name);
  }
  reading.problems.add(reading.place_of(key), key,
                       fmt::format("'{}' is no output of one number; {}", excerpt(name),
                                   names.empty() ? "this study has none" : suggestion(name, names)));
  return nullptr;
}

}  // namespace

const Type& trials_type() {
  static const Type type{
      .name = "trials",
      .summary = "In place of one number: trials are added in rounds until each point has its standard errors",
      .definition =
          "trials: {min: 32, max: 4096, until: {C: 0.001}}\nuntil names outputs, each with the standard error to reach",
      .options = {Option::integer("min", 32, "trials of the first round", {2, limits::trials}),
                  Option::integer("max", 4096, "trials at which a point is given up", {2, limits::trials})}};
  return type;
}

const Type& optimum_type() {
  static const Type type{
      .name = "optimum",
      .summary = "Locates a peak along one axis or two, for each value of the others",
      .definition = "optimum: {of: C, over: D}\noptimum: {of: C, over: [D, w], tolerance: 0.03}",
      .options = {
          Option::of_kind(Option::Kind::word, "of", "the output").required(),
          Option::of_kind(Option::Kind::list, "over", "one axis or two, whose grid is the start").required(),
          Option::choice("goal", {"maximum", "minimum"}, "what to look for"),
          Option::number("tolerance", undefined,
                         "relative standard error of the location; trials are added until it is reached", {0, 1, true}),
          Option::integer("max_trials", 4096, "trials that the tolerance may ask for at a point",
                          {2, limits::trials})}};
  return type;
}

std::size_t read_until(Reading& reading, DeckNode& node) {
  const Options options = read_apart(reading, node, trials_type(), {"until"});
  DeckNode* targets = node.find_to_edit("until");
  if (targets == nullptr) node.refuse("the key 'until' is missing, such as until: {C: 0.001}");
  if (!targets->is(DeckNode::Kind::map) || targets->items().empty()) {
    targets->refuse_as_not("until with outputs and their standard errors, such as {C: 0.001}");
  }
  Until until{.most = options.count("max")};
  if (until.most < options.count("min")) {
    node.refuse(fmt::format("max, {}, is below min, {}", until.most, options.count("min")));
  }
  for (DeckNode& entry : targets->edit()) {
    reading.attempt("trials.until." + entry.key, [&] {
      until.targets.push_back({entry.key, read_number(entry, Option::number(entry.key, undefined, "", positive))});
      entry.text = exact_text(until.targets.back().error);
    });
  }
  reading.study.adaptive.until = std::move(until);
  return options.count("min");
}

void read_optimum(Reading& reading, DeckNode& node) {
  const bool limits_trials = node.find("max_trials") != nullptr;
  const Options options = read_apart(reading, node, optimum_type());
  if (node.find("of") == nullptr || node.find("over") == nullptr) {
    node.refuse("needs the keys 'of' and 'over', such as {of: C, over: D}");
  }
  if (!options.has("of") || !options.has("over") || !reading.unread.empty()) return;
  OptimumSpec goal{options.word("of"), {}, options.word("goal") == "minimum"};
  if (options.has("tolerance")) {
    goal.tolerance = options("tolerance");
    goal.most = options.count("max_trials");
  } else {
    if (limits_trials) reading.warnings.add(node.place, "optimum.max_trials", "has no effect without a tolerance");
    node.remove("max_trials");
  }
  reading.attempt("optimum.over", [&] {
    const DeckNode& over = *node.find("over");
    for (const std::string& name : options.list("over")) goal.over.push_back(searched_key(reading.study, over, name));
    if (goal.over.size() > 2) over.refuse("a search runs over one axis or two");
    if (goal.over.size() == 2 && goal.over[0] == goal.over[1]) over.refuse("names one axis twice");
    reading.study.adaptive.optimum = std::move(goal);
  });
}

void check_adaptive(Reading& reading) {
  const Study& study = reading.study;
  if (!study.adaptive.any()) return;
  const std::unique_ptr<Experiment> experiment = study.experiment(study.coordinates(0));
  const std::vector<Quantity> outputs = scalar_outputs(experiment->schema());
  if (study.adaptive.optimum) {
    named_output(reading, "optimum.of", study.adaptive.optimum->of, outputs);
    for (const std::string& key : study.adaptive.optimum->over) warn_of_gaps(reading, key);
  }
  if (!study.kind->has_trials) {
    if (study.adaptive.until)
      reading.problems.add(reading.place_of("trials"), "trials", "this study has no trials to add");
    return;
  }
  const Until until = study.adaptive.until.value_or(Until{});
  for (const Until::Target& target : until.targets) {
    const std::string key = "trials.until." + target.output;
    const Quantity* output = named_output(reading, key, target.output, outputs);
    if (output != nullptr && !output->has_error) {
      reading.problems.add(reading.place_of(key), key, "this output has no standard error");
    }
  }
  if (const std::size_t samples = experiment->groups().among(study.trials()); samples < trusted_trials) {
    reading.warnings.add(
        reading.place_of("trials"), "trials",
        fmt::format("rounds will be decided from the scatter of only {}; give at least {}",
                    count_text(samples, samples < study.trials() ? "graph" : "trial"), trusted_trials));
  }
}

}  // namespace stochres

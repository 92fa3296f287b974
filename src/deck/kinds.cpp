#include "deck/kinds.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "core/limits.hpp"
#include "moments/studies.hpp"
#include "simulate/simulation.hpp"

namespace stochres {
namespace {

using Patterns = std::vector<std::string>;

Patterns all_of(std::initializer_list<Patterns> groups) {
  Patterns all{"title", "study"};
  for (const Patterns& group : groups) all.insert(all.end(), group.begin(), group.end());
  return all;
}

std::vector<StudyKind> make_study_kinds() {
  // What the moment equations can represent. Each key of a built-in model is one of its constants, or of its event.
  const Patterns ensemble{"closure",
                          "model=*",
                          "model.*",
                          "model.initial=*",
                          "model.initial.*",
                          "model.parameters.*",
                          "model.let.*",
                          "model.variables.*.drift",
                          "model.variables.*.noise",
                          "model.variables.*.initial",
                          "model.variables.*.period",
                          "noises.*=white",
                          "noises.*=ou",
                          "noises.*.sd",
                          "noises.*.shared",
                          "noises.*.correlation_time",
                          "network=global",
                          "network.N",
                          "network.w",
                          "network.normalize",
                          "stimulus=constant",
                          "stimulus.amplitude"};
  Patterns stimuli{"stimulus=sum", "stimulus.terms"};
  for (const std::string place : {"stimulus", "stimulus.terms.*"}) {
    for (const char* setting :
         {"=constant",  "=step",     "=pulses", "=sine",  "=raised-cosine", "=aperiodic", "=file",
          ".amplitude", ".start",    ".period", ".width", ".omega",         ".phase",     ".correlation_time",
          ".window",    ".variance", ".seed",   ".path",  ".column",        ".step",      ".header"})
      stimuli.push_back(place + setting);
  }
  const Patterns time{"time=time", "time.dt", "time.duration", "time.transient", "time.every"};
  const Patterns of_trials{"method",         "precision",  "trials", "seed", "independent_points",
                           "model.event.**", "measures.**"};
  return {{.name = "simulate",
           .make = make_simulation,
           .needs = {{"model"}, {"time"}, {"measures", "record"}},
           .supports = all_of(
               {time, of_trials, {"step_error", "model.**", "noises.**", "network.**", "stimulus.**", "record.**"}}),
           .ignores = {"closure", "start", "continuation.**"},
           .has_trials = true},
          {.name = "moments",
           .make = make_moment_study,
           .needs = {{"model"}, {"time"}},
           .supports = all_of({ensemble, stimuli, time, {"start", "record=record", "record.moments", "record.every"}}),
           .ignores = all_of({of_trials,
                              {"continuation.**", "record.trials", "record.variables", "record.mean", "record.spread",
                               "record.stimulus", "record.events", "record.graphs"}}),
           .uses_petsc = true,
           .failure = "no physical stationary state was found to start from, or PETSc gave up a step"},
          {.name = "bifurcation",
           .make = make_bifurcation_study,
           .needs = {{"model"}, {"continuation"}},
           .supports = all_of({ensemble, {"continuation.**"}}),
           .ignores = all_of({of_trials, time, {"start", "record.**"}}),
           .uses_petsc = true,
           .failure = "no physical state was found at continuation.from, or a curve was lost where /branches, /orbits "
                      "or /curves says `failed`"}};
}

const std::vector<StudyKind>& study_kinds() {
  static const std::vector<StudyKind> kinds = make_study_kinds();
  return kinds;
}

bool matches(std::string_view pattern, std::string_view key) {
  if (pattern.ends_with(".**")) {
    pattern.remove_suffix(3);
    return key.starts_with(pattern) && key.find_first_of(".=", pattern.size()) == pattern.size();
  }
  const std::size_t star = pattern.find('*');
  if (star == std::string_view::npos || !key.starts_with(pattern.substr(0, star))) return pattern == key;
  return matches(pattern.substr(star + 1), key.substr(std::min(key.find_first_of(".=", star), key.size())));
}

/// The default comes first.
std::vector<std::string> study_kind_names() {
  std::vector<std::string> names;
  for (const StudyKind& kind : study_kinds()) names.push_back(kind.name);
  return names;
}

}  // namespace

const StudyKind& study_kind(std::string_view name) {
  const auto found = std::ranges::find(study_kinds(), name, &StudyKind::name);
  if (found == study_kinds().end()) throw std::logic_error("no kind of study is named " + std::string(name));
  return *found;
}

std::vector<KeyError> unsupported_keys(const Study& study) {
  Identity set = study.settings.identity(Effect::none);
  for (const Column* column : study.columns()) set.emplace(column->key, "");  // it may begin at its default
  std::vector<KeyError> errors;
  for (const auto& [key, value] : set) {
    const bool is_section = study.settings.find(key) != nullptr;
    const std::string setting = is_section ? fmt::format("{}={}", key, value) : key;
    const auto allows = [&](const std::string& pattern) { return matches(pattern, setting); };
    if (std::ranges::any_of(study.kind->supports, allows) || std::ranges::any_of(study.kind->ignores, allows)) continue;
    errors.emplace_back(
        key, fmt::format("study: {} cannot represent {}", study.kind->name, is_section ? value : "this key"));
  }
  return errors;
}

const Type& top_level_type() {
  static const Type type{
      .name = "deck",
      .summary = "The keys of the top level that hold one value",
      .options = {
          Option::of_kind(Option::Kind::word, "title", "any text, kept with the result and shown on plots")
              .changing(Effect::none),
          Option::choice("study", study_kind_names(), "kind of study").changing(Effect::outputs),
          Option::choice("method", {"euler", "heun"}, "integration method").changing(Effect::outputs),
          Option::choice("precision", {"double", "single"}, "floating-point precision of the state")
              .changing(Effect::outputs),
          Option::integer("trials", 32, "trials at each point", {1, limits::trials}).changing(Effect::none),
          Option::integer("seed", 1, "seed of all random numbers", non_negative),
          Option::flag("independent_points", "give each point its own noise").changing(Effect::outputs),
          Option::flag("step_error", "run each trial at two more steps, and give the bias of each scalar output")
              .changing(Effect::outputs),
          Option::choice("closure", {"consistent", "published"},
                         "form of the moment equations; published is Hasegawa's, which overstates rho")
              .changing(Effect::outputs),
          Option::choice("start", {"initial", "stationary"},
                         "where study: moments starts: at model.initial, or just beside the stationary state")
              .changing(Effect::outputs),
      }};
  return type;
}

}  // namespace stochres

#include "deck/kinds.hpp"

#include <algorithm>
#include <stdexcept>

#include "core/limits.hpp"
#include "moments/studies.hpp"
#include "simulate/simulation.hpp"

namespace stochres {
namespace {

const std::vector<StudyKind>& study_kinds() {
  static const std::vector<StudyKind> kinds{
      {"simulate", make_simulation, {{"model"}, {"time"}, {"measures", "record"}}, true},
      {"moments",
       make_moment_study,
       {{"model"}, {"time"}},
       false,
       "no physical stationary state was found to start from, or PETSc gave up a step"},
      {"bifurcation",
       make_bifurcation_study,
       {{"model"}, {"continuation"}},
       false,
       "no physical state was found at continuation.from, or a branch was lost where /branches says `failed`"},
  };
  return kinds;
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

const Type& top_level_type() {
  static const Type type{
      .name = "deck",
      .summary = "The keys of the top level that hold one value",
      .options = {
          Option::of_kind(Option::Kind::word, "title", "any text, kept with the result and shown on plots"),
          Option::choice("study", study_kind_names(), "kind of study"),
          Option::choice("method", {"euler", "heun"}, "integration method"),
          Option::choice("precision", {"double", "single"}, "floating-point precision of the state"),
          Option::integer("trials", 32, "trials at each point", {1, limits::trials}),
          Option::integer("seed", 1, "seed of all random numbers", non_negative),
          Option::flag("independent_points", "give each point its own noise"),
          Option::choice("closure", {"consistent", "published"},
                         "of the moment equations; published is Hasegawa's, which overstates rho"),
          Option::choice("start", {"initial", "stationary"},
                         "of study: moments; stationary is the stationary state, slightly displaced"),
      }};
  return type;
}

}  // namespace stochres

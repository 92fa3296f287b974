#include "study/kinds.hpp"

#include <algorithm>
#include <stdexcept>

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

}  // namespace

std::vector<std::string> study_kind_names() {
  std::vector<std::string> names;
  for (const StudyKind& kind : study_kinds()) names.push_back(kind.name);
  return names;
}

const StudyKind& study_kind(std::string_view name) {
  const auto found = std::ranges::find(study_kinds(), name, &StudyKind::name);
  if (found == study_kinds().end()) throw std::logic_error("no kind of study is named " + std::string(name));
  return *found;
}

}  // namespace stochres

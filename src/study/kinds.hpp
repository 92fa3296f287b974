// What the deck's `study` can say. A new kind is a line in the table in kinds.cpp.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/experiment.hpp"
#include "core/settings.hpp"

namespace stochres {

struct StudyKind {
  std::string name;
  std::unique_ptr<Experiment> (*make)(const Settings&);
  std::vector<std::vector<std::string>> needs;  ///< a deck must have one section of each group
  bool has_trials = false;                      ///< else each point is computed once
  std::string failure;                          ///< what it means that a point did not converge
};

/// The default comes first.
std::vector<std::string> study_kind_names();
const StudyKind& study_kind(std::string_view name);

}  // namespace stochres

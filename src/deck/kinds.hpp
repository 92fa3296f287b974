// What the deck's `study` can say. A new kind is a line in the table in kinds.cpp.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "study/study.hpp"

namespace stochres {

const StudyKind& study_kind(std::string_view name);

/// One for each key that the deck sets and that its kind of study neither supports nor ignores.
std::vector<KeyError> unsupported_keys(const Study& study);

/// The keys of the deck's top level that hold one value: title, study, method, precision, trials, seed and so on.
const Type& top_level_type();

}  // namespace stochres

// What has a say in the numbers besides the deck: the compiler, the libraries, and PETSc's options.
#pragma once

#include <optional>
#include <string>

#include "checkpoint/manifest.hpp"
#include "parallel/world.hpp"

namespace stochres {

/// Of the warning that mixed_options_message() gives.
inline constexpr const char* petsc_options_key = "petsc_options";

/// Those of this launch, on every rank. Collective. Throws InputError if the ranks differ in PETSc's options.
Surroundings current_surroundings(const World& world, const Study& study);

/// Nothing unless PETSc has options.
std::optional<std::string> options_message(const Surroundings& current);
/// Nothing unless parts of the work were computed with different options.
std::optional<std::string> mixed_options_message(const Surroundings& all);
/// Nothing unless a finished result lacks the options that PETSc has now.
std::optional<std::string> other_options_message(const Surroundings& stored);

}  // namespace stochres

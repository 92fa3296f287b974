// From YAML to a checked study.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "adaptive/optimum.hpp"

namespace stochres {

/// In place of a deck's path. Its files are then relative to the current folder.
inline constexpr std::string_view standard_input = "-";

struct Deck {
  Study study;
  std::vector<std::string> warnings;  ///< each with its file and line
};

/// Gives the optima of the result at a path. Throws InputError.
using OptimaReader = std::function<StoredOptima(const std::string& path)>;

/// Reads a deck and checks every point. `overrides` are KEY=VALUE. One InputError lists all the problems.
/// `on_progress` gets the share of the points that are checked.
Deck read_deck(const std::string& path, const std::vector<std::string>& overrides = {},
               const OptimaReader& read_earlier = {}, const std::function<void(double)>& on_progress = {});

/// The study that read_deck gave this source for. It reads no file, and leaves the points unchecked.
Study restore_study(const Source& source);

/// The resolved deck without its defaults, of which this release may have more than the one that stored it.
std::string resolve_again(const Source& source);

/// What `check` and `run` tell of the first point, such as what was read from files.
std::vector<std::string> notes_of(const Study& study);

}  // namespace stochres

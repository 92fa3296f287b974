// A deck on its way to a study. Reading a section also rewrites its nodes, so the tree ends as the resolved deck.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "adaptive/optimum.hpp"
#include "deck/sweep.hpp"
#include "deck/yaml/node.hpp"

namespace stochres {

struct Reading {
  DeckNode root;
  /// The text of a file that the deck names. Throws InputError.
  std::function<std::string(const std::string& name)> load;
  /// The optima of a result that the deck names. Throws InputError.
  std::function<StoredOptima(const std::string& name)> load_optima;
  Problems problems;
  Problems warnings;
  Study study;
  std::map<std::string, std::shared_ptr<const InputFile>> files;
  std::vector<std::string> sweepable;  ///< the dotted keys that can vary between points
  std::vector<std::string> unread;     ///< sections whose keys are unknown, after a problem
  LongRanges long_ranges = LongRanges::exact;

  /// Runs `read`, and turns its BadValue into a problem of `key`. Returns whether there was none.
  bool attempt(const std::string& key, const std::function<void()>& read);
  /// The place of a dotted key, or else of the nearest section around it.
  [[nodiscard]] Place place_of(const std::string& key) const;
  /// Each file is loaded once, and goes into the study's source. Throws BadValue.
  std::shared_ptr<const InputFile> file(const DeckNode& name);
};

enum class Sweeps : bool { refused, allowed };

/// Sets one option of a section, or adds its axis to the study. Throws BadValue.
void read_entry(Reading& reading, DeckNode& entry, const Option& option, Options& options, Sweeps sweeps);

/// Adds a section to the study's settings and its axes to the study. It leaves the keys in `others` to the caller.
void read_options(Reading& reading, DeckNode& node, const Type& type, const std::string& path, Sweeps sweeps,
                  const std::vector<std::string>& others = {});

/// Reports the required keys that neither their section nor the cases set.
void check_required(Reading& reading);

}  // namespace stochres

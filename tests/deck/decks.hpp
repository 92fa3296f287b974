#pragma once

#include <string>
#include <vector>

#include "deck/deck.hpp"
#include "scratch_folder.hpp"

namespace stochres {

using Overrides = std::vector<std::string>;

inline Deck deck_from(const std::string& text, const Overrides& overrides = {}) {
  static const ScratchFolder folder;
  return read_deck(folder.write("deck.yaml", text), overrides);
}

/// What read_deck complains of, or nothing.
inline std::string complaint(const std::string& text, const Overrides& overrides = {}) {
  try {
    deck_from(text, overrides);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

/// A deck whose own text starts on line 3.
inline std::string timed(const std::string& text) {
  return "time: {dt: 0.01, duration: 100}\nmeasures: [rate]\n" + text;
}
/// The same, with more keys of the model on line 3.
inline std::string with_model(const std::string& keys) { return timed("model: {type: fhn-kanamaru, " + keys + "}\n"); }
/// A whole deck, with more text from line 4 on.
inline std::string plain_and(const std::string& text) { return timed("model: fhn-kanamaru\n" + text); }

/// All that a user can see of a study, but for its text.
inline std::vector<std::string> fingerprint(const Study& study) {
  std::vector<std::string> parts{study.title(), std::to_string(study.trials())};
  for (const Axis& axis : study.axes) parts.push_back(axis.name + (axis.is_logarithmic ? " log" : ""));
  for (const Options& section : study.settings.sections) parts.push_back(section.path());
  for (std::size_t point = 0; point < study.size(); ++point) {
    const Coordinates coordinates = study.coordinates(point);
    parts.push_back(study.describe(coordinates) + ": " + std::to_string(study.key(coordinates)));
  }
  return parts;
}

}  // namespace stochres

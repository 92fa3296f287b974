#include "run/earlier_release.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "deck/deck.hpp"

namespace stochres {

EarlierFaults earlier_faults(const Manifest& manifest, std::size_t most) {
  EarlierFaults faults;
  if (manifest.first_revision == current_revision) return faults;
  const Study study = restore_study(manifest.source);
  for (std::size_t i = 0; i < std::min(study.size(), most); ++i) {
    // The stride is prime, so it does not keep to one value of an axis.
    Settings point = study.settings_at(study.coordinates(i * 2'147'483'647 % study.size()));
    const std::size_t of_any_study = point.corrections().size();
    point.first_revision = manifest.first_revision;
    const std::vector<Correction> corrections = point.corrections();
    if (corrections.size() > of_any_study) faults.first_revision = manifest.first_revision;
    for (const Correction& correction : corrections) {
      const bool is_told = correction.is_recomputed && manifest.revision == current_revision;
      if (!is_told && std::ranges::count(faults.corrections, correction.key, &Correction::key) == 0)
        faults.corrections.push_back(correction);
    }
  }
  return faults;
}

std::string going_on_message(const Correction& correction) {
  return fmt::format("{}: this study was begun by release 1, which {}; {}", correction.key, correction.fault,
                     correction.is_recomputed ? "the points concerned are computed again"
                                              : correction.sequel + ". For right values, run it with a new output");
}

std::vector<std::string> finished_fault_messages(const Manifest& manifest) {
  if (manifest.revision == current_revision) return {};
  constexpr std::size_t enough_points = 4096;
  std::vector<std::string> lines;
  try {
    for (const Correction& correction : earlier_faults(manifest, enough_points).corrections) {
      lines.push_back(fmt::format("{}: this result was written by release 1, which {}; run it again with --overwrite",
                                  correction.key, correction.fault));
    }
  } catch (const InputError& error) {
    lines.push_back(
        fmt::format("this result was written by release 1, from input that is now refused: {}", error.what()));
  }
  return lines;
}

}  // namespace stochres

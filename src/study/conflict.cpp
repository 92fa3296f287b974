// Whether one study extends another. It compares axes, not points, so its cost does not grow with their product.
#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <unordered_set>

#include "core/text.hpp"
#include "study/study.hpp"

namespace stochres {
namespace {

using Keys = std::vector<std::string>;

/// What a section or a key is, for a message.
std::string setting_text(const Settings& settings, const std::string& key) {
  if (const Options* section = settings.find(key)) {
    return key.ends_with(section->type().name) ? "given" : section->type().name;
  }
  if (settings.option(key) == nullptr || !settings.value(key).is_set()) return "left out";
  return settings.value(key).identity();
}

std::string change_text(const std::string& key, const std::string& before, const std::string& after) {
  return fmt::format("{} was {} and is now {}", key, before, after);
}

/// A section comes before its keys, so a new type is blamed before what follows from it.
std::optional<std::string> fixed_conflict(const Study& earlier, const Study& later) {
  Identity before = earlier.settings.identity(Effect::outputs);
  Identity after = later.settings.identity(Effect::outputs);
  std::set<std::string> keys;
  for (const Identity* identity : {&before, &after}) {
    for (const auto& entry : *identity) keys.insert(entry.first);
  }
  for (const std::string& key : keys) {
    if (earlier.axis_of(key) != nullptr || later.axis_of(key) != nullptr || before[key] == after[key]) continue;
    return change_text(key, setting_text(earlier.settings, key), setting_text(later.settings, key));
  }
  return {};
}

/// The combinations of values that some keys take together in a study, as text.
class Combinations {
 public:
  Combinations(const Study& study, Keys keys) : keys_(std::move(keys)) {
    for (const Axis& axis : study.axes) {
      const auto is_on_axis = [&](const std::string& key) { return study.axis_of(key) == &axis; };
      if (std::ranges::any_of(keys_, is_on_axis)) part_.axes.push_back(axis);
    }
    for (const std::string& key : keys_) fixed_.push_back(setting_text(study.settings, key));
  }

  [[nodiscard]] std::size_t size() const { return part_.size(); }

  [[nodiscard]] std::string at(std::size_t index) const {
    std::vector<std::string> texts = fixed_;
    const Coordinates coordinates = part_.coordinates(index);
    const std::vector<const Column*> columns = part_.columns();
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const auto key = std::ranges::find(keys_, columns[i]->key);
      if (key != keys_.end()) texts[static_cast<std::size_t>(key - keys_.begin())] = exact_text(coordinates[i]);
    }
    return tuple_text(texts);
  }

  /// "0.1", or the first few as "[0.1, 0.2, ...]".
  [[nodiscard]] std::string summary() const {
    constexpr std::size_t most_shown = 6;
    std::vector<std::string> shown;
    for (std::size_t i = 0; i < std::min(size(), most_shown); ++i) shown.push_back(at(i));
    if (size() > most_shown) shown.emplace_back("...");
    return size() == 1 ? shown.front() : "[" + join(shown) + "]";
  }

  static std::string tuple_text(const std::vector<std::string>& texts) {
    return texts.size() == 1 ? texts.front() : "(" + join(texts) + ")";
  }

 private:
  Keys keys_;
  std::vector<std::string> fixed_;
  Study part_;  ///< only the axes that vary the keys
};

std::optional<std::string> lost_values(const Study& earlier, const Study& later, const Keys& keys) {
  const Combinations before(earlier, keys);
  const Combinations after(later, keys);
  std::unordered_set<std::string> kept;
  for (std::size_t i = 0; i < after.size(); ++i) kept.insert(after.at(i));
  for (std::size_t i = 0; i < before.size(); ++i) {
    if (kept.contains(before.at(i))) continue;
    const std::string change = change_text(Combinations::tuple_text(keys), before.summary(), after.summary());
    return before.size() * after.size() == 1 ? change : change + ", which lacks " + before.at(i);
  }
  return {};
}

/// The later study is a product of these groups of keys, so it holds a point if each group holds its part.
std::vector<Keys> varied_groups(const Study& earlier, const Study& later) {
  std::vector<Keys> groups;
  for (const Axis& axis : later.axes) {
    groups.emplace_back();
    for (const Column& column : axis.columns) groups.back().push_back(column.key);
  }
  for (const Column* column : earlier.columns()) {
    if (later.axis_of(column->key) == nullptr) groups.push_back({column->key});
  }
  return groups;
}

std::optional<std::string> looser(const std::string& key, double before, double after) {
  if (after <= before) return {};
  return change_text(key, exact_text(before), std::isinf(after) ? "left out" : exact_text(after));
}

std::optional<std::string> fewer(const std::string& key, std::size_t before, std::size_t after) {
  if (after >= before) return {};
  return change_text(key, std::to_string(before), std::to_string(after));
}

std::optional<std::string> lost_trials(const Study& earlier, const Study& later) {
  const std::optional<Until>& before = earlier.adaptive.until;
  const std::optional<Until>& after = later.adaptive.until;
  if (auto reason = fewer(after ? "trials.min" : "trials", earlier.trials(), later.trials())) return reason;
  if (!before || later.trials() >= before->most) return {};
  if (!after) return change_text("trials", fmt::format("up to {}", before->most), std::to_string(later.trials()));
  for (const auto& [output, error] : before->targets) {
    const auto kept = std::ranges::find(after->targets, output, &Until::Target::output);
    if (auto reason = looser("trials.until." + output, error, kept == after->targets.end() ? infinity : kept->error)) {
      return reason;
    }
  }
  return fewer("trials.max", before->most, after->most);
}

std::optional<std::string> lost_search(const OptimumSpec& before, const std::optional<OptimumSpec>& after) {
  if (!after) return change_text("optimum", "given", "left out");
  if (before.of != after->of) return change_text("optimum.of", before.of, after->of);
  if (before.over != after->over) return change_text("optimum.over", join(before.over), join(after->over));
  const auto word = [](const OptimumSpec& goal) { return goal.is_minimum ? "minimum" : "maximum"; };
  if (before.is_minimum != after->is_minimum) return change_text("optimum.goal", word(before), word(*after));
  if (std::isinf(before.tolerance)) return {};
  if (auto reason = looser("optimum.tolerance", before.tolerance, after->tolerance)) return reason;
  return fewer("optimum.max_trials", before.most, after->most);
}

}  // namespace

std::optional<std::string> conflict(const Study& earlier, const Study& later) {
  if (auto reason = fixed_conflict(earlier, later)) return reason;
  for (const Keys& keys : varied_groups(earlier, later)) {
    if (auto reason = lost_values(earlier, later, keys)) return reason;
  }
  if (auto reason = lost_trials(earlier, later)) return reason;
  if (!earlier.adaptive.optimum) return {};
  return lost_search(*earlier.adaptive.optimum, later.adaptive.optimum);
}

}  // namespace stochres

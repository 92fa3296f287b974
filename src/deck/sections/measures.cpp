#include <fmt/format.h>

#include "algebra/tokens.hpp"
#include "core/limits.hpp"
#include "deck/sections/sections.hpp"
#include "deck/sections/typed.hpp"
#include "deck/values.hpp"
#include "measure/measure.hpp"

namespace stochres {
namespace {

/// An entry with a `type` has a label for its key. Any other is named by its type.
const Type& type_of_measure(DeckNode& entry) {
  const Catalogue& types = measure_types();
  if (entry.find("type") != nullptr) {
    require_name(entry);
    return *read_type(entry, types);
  }
  const std::string noun =
      entry.items().empty() && entry.text.empty() ? "measure" : "measure, or label without a 'type',";
  const Type& type = *types[read_choice(DeckNode::scalar(entry.key, entry.place), type_names(types), noun)];
  entry.key = type.name;
  return type;
}

/// The keys of `average` that are not its own name outputs. The study owns the type that has them.
const Type& with_named_outputs(Reading& reading, const DeckNode& entry, const Type& average) {
  if (entry.items().size() > limits::model_names)
    entry.refuse(fmt::format("has more than the limit of {} names", limits::model_names));
  std::vector<std::string> names;
  for (const DeckNode& item : entry.items()) {
    if (item.key == "type" || average.find(item.key) != nullptr) continue;
    require_name(item);
    names.push_back(item.key);
  }
  MeasureType type = average_type(names);
  type.effect = average.effect;
  return *reading.study.own_types.emplace_back(std::make_shared<MeasureType>(std::move(type)));
}

}  // namespace

void read_measures(Reading& reading, DeckNode& node) {
  if (!node.is(DeckNode::Kind::map)) node.refuse_as_not("a list of names, or names with their keys");
  std::set<std::string> seen;
  for (DeckNode& entry : node.edit()) {
    const std::string written = "measures." + entry.key;
    const bool is_read = reading.attempt(written, [&] {
      const Type& type = type_of_measure(entry);
      if (!seen.insert(entry.key).second)
        entry.refuse(
            fmt::format("this measure is named twice; give one a label, as in other: {{type: {}}}", type.name));
      if (entry.is(DeckNode::Kind::empty)) entry.kind = DeckNode::Kind::map;
      read_options(reading, entry, type.name == "average" ? with_named_outputs(reading, entry, type) : type,
                   "measures." + entry.key, Sweeps::allowed, {"type"});
    });
    if (!is_read) reading.unread.push_back(written);
  }
}

std::set<std::string, std::less<>> names_in_measures(const DeckNode& root) {
  std::set<std::string, std::less<>> names;
  const DeckNode* measures = root.find("measures");
  if (measures == nullptr) return names;
  for (const DeckNode& measure : measures->items()) {
    for (const DeckNode& entry : measure.items()) {
      if (entry.key == "type" || entry.key == "units") continue;
      for (const Token& token : tokens_of(entry.text)) {
        if (token.kind == Token::Kind::name) names.emplace(token.text);
      }
    }
  }
  return names;
}

}  // namespace stochres

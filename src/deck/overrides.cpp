
#include <algorithm>

#include "core/limits.hpp"
#include "core/text.hpp"
#include "deck/sections/sections.hpp"
#include "deck/yaml/yaml.hpp"
#include "tables/text_file.hpp"

namespace stochres {
namespace {

/// The names along a key. That of a measure may be a type's name, so it matches the deck's in any letter case.
std::vector<std::string> override_names(const DeckNode& root, const std::string& key) {
  std::vector<std::string> names = split(key, '.');
  const DeckNode* measures = root.find("measures");
  if (measures == nullptr || names.size() < 2 || names[0] != "measures" || measures->find(names[1]) != nullptr)
    return names;
  for (const DeckNode& measure : measures->items()) {
    if (lower_case(measure.key) == lower_case(names[1])) names[1] = measure.key;
  }
  return names;
}

void set_entry(DeckNode& root, const std::vector<std::string>& names, const DeckNode& value, const Place& place) {
  DeckNode* node = &root;
  for (const std::string& name : names) {
    if (node->is(DeckNode::Kind::empty)) node->kind = DeckNode::Kind::map;
    if (!node->is(DeckNode::Kind::map)) throw BadValue(place, "'" + excerpt(node->key) + "' holds a value, not keys");
    DeckNode* entry = node->find_to_edit(name);
    node = entry != nullptr ? entry : &node->add(DeckNode::of(DeckNode::Kind::empty, place, name));
  }
  node->assign(value);
  node->place = place;
  node->lends_anchor = false;
}

}  // namespace

void apply_override(Reading& reading, const std::string& assignment) {
  const std::string text = decode_text(assignment, "--set");
  const std::size_t equals = text.find('=');
  const std::string key(trim(text.substr(0, equals)));
  const Place place = Place::in("--set " + excerpt(key));
  reading.attempt(key, [&] {
    expand_short_forms(reading.root);
    const std::vector<std::string> names = override_names(reading.root, key);
    if (equals == std::string::npos || std::ranges::count(names, "") > 0 || names.size() > limits::deck_depth) {
      throw BadValue(place, "expected KEY=VALUE, such as model.D=0.01");
    }
    const std::string written(trim(text.substr(equals + 1)));
    const DeckNode value = parse_yaml(written, place, reading.problems);
    if (!value.is(DeckNode::Kind::empty)) {
      set_entry(reading.root, names, value, place);
    } else if (lower_case(written) != "null" && written != "~") {
      throw BadValue(place, "the value is empty; null removes a key");
    } else if (const std::string dotted = join(names, "."); reading.root.contains(dotted)) {
      reading.root.remove(dotted);
    } else {
      reading.warnings.add(place, key, "the deck has no such key to remove");
    }
  });
}

}  // namespace stochres

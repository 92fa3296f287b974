#include "deck/yaml/yaml.hpp"

#include <fmt/format.h>

#include <map>

namespace stochres {

void settle_keys(DeckNode& map, const std::string& path, Problems& problems) {
  std::map<std::string_view, const DeckNode*> first;
  for (const DeckNode& entry : map.items()) first.emplace(entry.key, &entry);

  std::vector<DeckNode> settled;
  const auto merge = [&](const DeckNode& source) {
    if (!source.is(DeckNode::Kind::map)) {
      problems.add(source.place, dotted_key(path, "<<"), "only keys with values can be merged");
      return;
    }
    for (const DeckNode& entry : source.items()) {
      if (first.emplace(entry.key, &entry).second) settled.push_back(entry);
    }
  };
  for (const DeckNode& entry : map.items()) {
    if (const DeckNode* earlier = first.at(entry.key); earlier != &entry) {
      const int line = earlier->place.line;
      problems.add(entry.place, dotted_key(path, entry.key),
                   line > 0 ? fmt::format("duplicate key; it is also on line {}", line) : "duplicate key");
    } else if (entry.key != "<<") {
      settled.push_back(entry);
    } else if (entry.is(DeckNode::Kind::list)) {
      for (const DeckNode& source : entry.items()) merge(source);
    } else {
      merge(entry);
    }
  }
  map.edit() = std::move(settled);
}

}  // namespace stochres

#include "deck/merges.hpp"

#include <fmt/core.h>

#include <map>

namespace stochres {

void settle_keys(Node& map, const std::string& path, Problems& problems) {
  std::map<std::string_view, const Node*> first;
  for (const Node& entry : map.items()) first.emplace(entry.key, &entry);

  std::vector<Node> settled;
  const auto merge = [&](const Node& source) {
    if (!source.is(Node::Kind::map)) {
      problems.add(source.place, dotted_key(path, "<<"), "only keys with values can be merged");
      return;
    }
    for (const Node& entry : source.items()) {
      if (first.emplace(entry.key, &entry).second) settled.push_back(entry);
    }
  };
  for (const Node& entry : map.items()) {
    if (const Node* earlier = first.at(entry.key); earlier != &entry) {
      const int line = earlier->place.line;
      problems.add(entry.place, dotted_key(path, entry.key),
                   line > 0 ? fmt::format("duplicate key; it is also on line {}", line) : "duplicate key");
    } else if (entry.key != "<<") {
      settled.push_back(entry);
    } else if (entry.is(Node::Kind::list)) {
      for (const Node& source : entry.items()) merge(source);
    } else {
      merge(entry);
    }
  }
  map.edit() = std::move(settled);
}

}  // namespace stochres

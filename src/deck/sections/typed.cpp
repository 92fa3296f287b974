#include "deck/sections/typed.hpp"

#include "algebra/parser.hpp"
#include "core/text.hpp"
#include "deck/values.hpp"

namespace stochres {

std::vector<std::string> type_names(const Catalogue& types) {
  std::vector<std::string> names;
  for (const Type* type : types) names.push_back(type->name);
  return names;
}

const Type* read_type(DeckNode& node, const Catalogue& types, const std::string& fallback) {
  if (!node.is(DeckNode::Kind::map)) node.refuse_as_not("a type and its keys");
  if (node.find("type") == nullptr) {
    if (fallback.empty()) node.refuse("the key 'type' is missing; choose from " + join(type_names(types)));
    node.edit().insert(node.edit().begin(), DeckNode::scalar(fallback, node.place, "type"));
  }
  DeckNode& name = *node.find_to_edit("type");
  const Type& type = *types[read_choice(name, type_names(types), "type")];
  name.text = type.name;
  return &type;
}

const Type& read_typed(Reading& reading, DeckNode& node, const std::string& path, const Catalogue& types,
                       const std::string& fallback, const std::vector<std::string>& others) {
  const Type& type = *read_type(node, types, fallback);
  read_options(reading, node, type, path, Sweeps::allowed, others);
  return type;
}

void require_name(const DeckNode& entry) {
  if (const std::string fault = name_fault(entry.key); !fault.empty()) entry.refuse(fault);
}

}  // namespace stochres

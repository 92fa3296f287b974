#include "deck/yaml/node.hpp"

#include <algorithm>
#include <utility>

#include "core/text.hpp"

namespace stochres {

DeckNode DeckNode::of(Kind kind, Place place, std::string key) {
  DeckNode node;
  node.kind = kind;
  node.place = std::move(place);
  node.key = std::move(key);
  return node;
}

DeckNode DeckNode::scalar(std::string text, Place place, std::string key) {
  DeckNode node = of(Kind::scalar, std::move(place), std::move(key));
  node.text = std::move(text);
  return node;
}

const std::vector<DeckNode>& DeckNode::items() const {
  static const std::vector<DeckNode> none;
  return items_ ? *items_ : none;
}

std::vector<DeckNode>& DeckNode::edit() {
  if (items_.use_count() != 1) items_ = std::make_shared<std::vector<DeckNode>>(items());
  return *items_;
}

DeckNode& DeckNode::add(DeckNode item) { return edit().emplace_back(std::move(item)); }

void DeckNode::assign(DeckNode value) {
  kind = value.kind;
  text = std::move(value.text);
  items_ = std::move(value.items_);
}

const DeckNode* DeckNode::find(std::string_view name) const {
  if (!is(Kind::map)) return nullptr;
  const auto found = std::ranges::find(items(), name, &DeckNode::key);
  return found == items().end() ? nullptr : &*found;
}

DeckNode* DeckNode::find_to_edit(std::string_view name) {
  return find(name) == nullptr ? nullptr : &*std::ranges::find(edit(), name, &DeckNode::key);
}

std::vector<std::string> DeckNode::keys() const {
  std::vector<std::string> names;
  names.reserve(items().size());
  for (const DeckNode& item : items()) names.push_back(item.key);
  return names;
}

std::vector<const DeckNode*> DeckNode::trail(std::string_view dotted) const {
  std::vector<const DeckNode*> entries;
  const DeckNode* node = this;
  for (const std::string& name : split(dotted, '.')) {
    node = node->find(name);
    if (node == nullptr) break;
    entries.push_back(node);
  }
  return entries;
}

bool DeckNode::contains(std::string_view dotted) const { return trail(dotted).size() == split(dotted, '.').size(); }

void DeckNode::remove(std::string_view dotted) {
  if (!contains(dotted)) return;
  const std::vector<std::string> names = split(dotted, '.');
  DeckNode* parent = this;
  for (std::size_t i = 0; i + 1 < names.size(); ++i) parent = parent->find_to_edit(names[i]);
  std::erase_if(parent->edit(), [&](const DeckNode& item) { return item.key == names.back(); });
}

void DeckNode::refuse_as_not(const std::string& expected) const {
  if (is(Kind::empty)) refuse("the value is empty; expected " + expected);
  if (is(Kind::scalar)) refuse("expected " + expected + ", found '" + excerpt(text) + "'");
  refuse("expected " + expected + (is(Kind::list) ? ", found a list" : ", found keys with values"));
}

std::string dotted_key(std::string_view path, std::string_view key) {
  return std::string(path).append(path.empty() || key.empty() ? "" : ".").append(key);
}

}  // namespace stochres

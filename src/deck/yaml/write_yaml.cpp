#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "core/text.hpp"
#include "deck/yaml/yaml.hpp"

namespace stochres {
namespace {

bool needs_no_quotes(const std::string& text) {
  const auto is_harmless = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::string_view("_.-+/() ").find(static_cast<char>(c)) != std::string_view::npos;
  };
  return !text.empty() && std::ranges::all_of(text, is_harmless) && trim(text) == text && lower_case(text) != "null" &&
         (text.front() != '-' || parse_number(text));
}

std::string scalar_text(const std::string& text) {
  if (needs_no_quotes(text)) return text;
  std::string quoted = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') quoted += '\\';
    const auto code = static_cast<unsigned char>(c);
    quoted += code < ' ' || code == 0x7F ? fmt::format("\\x{:02X}", code) : std::string(1, c);
  }
  return quoted + '"';
}

std::string flow_text(const DeckNode& node) {
  if (node.is(DeckNode::Kind::scalar)) return scalar_text(node.text);
  const bool is_list = node.is(DeckNode::Kind::list);
  std::vector<std::string> items;
  for (const DeckNode& item : node.items())
    items.push_back((is_list ? "" : scalar_text(item.key) + ": ") + flow_text(item));
  return is_list ? "[" + join(items) + "]" : "{" + join(items) + "}";
}

}  // namespace

std::string write_yaml(const DeckNode& root) {
  std::string text;
  for (const DeckNode& section : root.items()) {
    text += scalar_text(section.key) + ":";
    if (section.items().empty()) text += " " + flow_text(section);
    for (const DeckNode& item : section.items()) {
      text += (section.is(DeckNode::Kind::list) ? "\n  - " : "\n  " + scalar_text(item.key) + ": ") + flow_text(item);
    }
    text += '\n';
  }
  return text;
}

}  // namespace stochres

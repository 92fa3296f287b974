// One value of one key. Each function throws BadValue.
#pragma once

#include <string>
#include <vector>

#include "core/options.hpp"
#include "deck/yaml/node.hpp"

namespace stochres {

/// Throws unless the option allows the number, which `node` gave.
void check_number(double number, const DeckNode& node, const Option& option);
double read_number(const DeckNode& node, const Option& option);
/// One of `words`, in any letter case. Returns its index.
std::size_t read_choice(const DeckNode& node, const std::vector<std::string>& words, const std::string& noun);

/// For a file it gives the name alone.
Value read_value(const DeckNode& node, const Option& option);
/// What read_value reads back as `value`.
DeckNode value_node(const Value& value, const Option& option, const Place& place);

std::string unknown_key_cause(const std::string& key, const std::vector<std::string>& valid);

}  // namespace stochres

// A deck as a tree that knows its lines.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "deck/yaml/problems.hpp"

namespace stochres {

/// A value type. Copies share their items until one is edited, so an alias costs no memory.
class DeckNode {
 public:
  enum class Kind : std::uint8_t { empty, scalar, list, map };

  Kind kind = Kind::empty;
  bool lends_anchor = false;       ///< an entry of the top level that an alias refers to
  bool may_be_one_number = false;  ///< a list such as [0,5]
  std::string key;                 ///< of an entry of a map
  std::string text;                ///< of a scalar
  Place place;                     ///< of the key, for an entry of a map

  static DeckNode of(Kind kind, Place place, std::string key = {});
  static DeckNode scalar(std::string text, Place place, std::string key = {});

  [[nodiscard]] bool is(Kind other) const { return kind == other; }
  [[nodiscard]] const std::vector<DeckNode>& items() const;
  std::vector<DeckNode>& edit();
  DeckNode& add(DeckNode item);
  /// Takes another's value, and keeps the key and the place.
  void assign(DeckNode value);

  [[nodiscard]] const DeckNode* find(std::string_view name) const;
  DeckNode* find_to_edit(std::string_view name);
  [[nodiscard]] std::vector<std::string> keys() const;

  /// The entries that lead to a dotted key, as far as they exist.
  [[nodiscard]] std::vector<const DeckNode*> trail(std::string_view dotted) const;
  [[nodiscard]] bool contains(std::string_view dotted) const;
  void remove(std::string_view dotted);

  /// Throws BadValue.
  [[noreturn]] void refuse(const std::string& cause) const { throw BadValue(place, cause); }
  /// Throws BadValue, saying what was found in place of `expected`.
  [[noreturn]] void refuse_as_not(const std::string& expected) const;

 private:
  std::shared_ptr<std::vector<DeckNode>> items_;
};

/// "model.D" from "model" and "D". Either may be empty.
std::string dotted_key(std::string_view path, std::string_view key);

}  // namespace stochres

// What is wrong with a deck, and where. Problems are gathered so that the user sees them all at once.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/error.hpp"

namespace stochres {

struct Place {
  std::shared_ptr<const std::string> origin;  ///< a file's name, or "--set KEY"
  int line = 0;                               ///< from 1; 0 where there is none

  static Place in(const std::string& origin, int line = 0) { return {std::make_shared<std::string>(origin), line}; }
};

/// A value that cannot be used. Whoever catches it knows the key.
struct BadValue : InputError {
  BadValue(Place where, const std::string& cause) : InputError(cause), place(std::move(where)) {}
  Place place;
};

class Problems {
 public:
  enum class Scope { deck, points };

  void add(const Place& place, std::string_view key, std::string_view cause, Scope scope = Scope::deck);
  /// Adds a problem after which reading cannot go on, and throws them all.
  [[noreturn]] void give_up(const Place& place, std::string_view key, std::string_view cause);
  void throw_if_any() const;

  /// Each as "file:line: key: cause", in the order of the lines.
  [[nodiscard]] std::vector<std::string> lines() const;
  /// Those that belong to no point, without their places.
  [[nodiscard]] const Warnings& of_deck() const { return of_deck_; }

 private:
  struct Problem {
    int line;
    std::string text;
  };
  std::vector<Problem> problems_;
  Warnings of_deck_;
  std::size_t count_ = 0;  ///< with those that are too many to show
};

}  // namespace stochres

// An expression that the deck gives a measure, such as its key `of`.
#pragma once

#include <string>

#include "core/trials.hpp"
#include "model/system.hpp"

namespace stochres {

struct Observable {
  /// The first variable where the key is left out. Throws KeyError.
  Observable(const Options& options, std::string_view option, const System& system);
  /// From another text than the key's own.
  Observable(const Options& options, std::string_view option, const System& system, const std::string& own_text);

  /// The key `of`.
  static Option option(const std::string& help);

  /// Whether it is the same on both sides of 0 in the first variable.
  [[nodiscard]] bool is_even() const;
  /// For a measure that averages it.
  void warn_of_angle(Warnings& warnings) const;
  /// Of the trials in which a field that follows from it is no finite number. `cause` adds another reason for that.
  void warn_of_gaps(const Field& field, Warnings& warnings, std::string_view cause = "") const;

  std::string key;  ///< its place in the deck
  std::string text;
  Expr value;
  std::string unit;  ///< known only for a variable, its mean, S and t
  bool is_angle = false;
};

/// Such as "mV^2"; empty without a unit.
inline std::string unit_power(const std::string& unit, int power) {
  return unit.empty() ? "" : unit + "^" + std::to_string(power);
}

}  // namespace stochres

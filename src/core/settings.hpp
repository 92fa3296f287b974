// Everything that a deck says about one point.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "core/options.hpp"

namespace stochres {

/// The types that a deck can name in one place.
using Catalogue = std::vector<const Type*>;

/// Dotted keys and the identities of their values.
using Identity = std::map<std::string, std::string>;

/// Of the rules by which numbers are computed. Release 1 has 1, and a release that corrects a number raises it.
inline constexpr std::uint32_t current_revision = 2;

/// Sections by their paths: "" for the top level, "model", "model.initial", "measures.rate" and so on.
struct Settings {
  std::vector<Options> sections;
  /// Lower than the current one for a study that holds work of an earlier release, with a fault that bears on it.
  std::uint32_t first_revision = current_revision;

  [[nodiscard]] const Options* find(std::string_view path) const;
  [[nodiscard]] const Options& operator[](std::string_view path) const;
  /// The sections directly under a path, in order.
  [[nodiscard]] std::vector<const Options*> under(std::string_view path) const;

  /// The declaration of a dotted key such as "model.D", or null.
  [[nodiscard]] const Option* option(std::string_view key) const;
  [[nodiscard]] const Value& value(std::string_view key) const;
  Value& value(std::string_view key);

  /// Each section's type under its path, and each value, as far as they have this effect. Defaults are left out, and so
  /// is an implied section that holds only defaults: stored keys then stay valid when a release adds an option or a
  /// section.
  [[nodiscard]] Identity identity(Effect least) const;
  [[nodiscard]] std::vector<Correction> corrections() const;
};

std::uint64_t digest(const Identity& identity);

}  // namespace stochres

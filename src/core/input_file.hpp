#pragma once

#include <any>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "core/hash.hpp"

namespace stochres {

/// A file that a deck refers to. Its text travels with the study, so that it is read once and kept with the result.
class InputFile {
 public:
  InputFile(std::string name, std::string text)
      : name_(std::move(name)), text_(std::move(text)), digest_(hash64(text_)) {}

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] std::uint64_t digest() const { return digest_; }

  /// Parses on the first call only, since every point of a sweep asks. `way` tells the readings of one file apart.
  template <class Parse>
  const auto& parsed(const std::string& way, Parse parse) const {
    std::any& kept = parsed_[way];
    if (!kept.has_value()) kept = parse(*this);
    return std::any_cast<const decltype(parse(*this))&>(kept);
  }

 private:
  std::string name_;
  std::string text_;
  std::uint64_t digest_;
  mutable std::map<std::string, std::any> parsed_;
};

}  // namespace stochres

// The one place where the user's files are read and decoded.
#pragma once

#include <any>
#include <cstdint>
#include <string>
#include <string_view>

namespace stochres {

/// UTF-8 with LF line ends, from UTF-8, UTF-16 or Latin-1 with any line ends. Byte-order marks are dropped, and the
/// minus signs and spaces that come with text pasted from a PDF become plain ones.
std::string decode_text(std::string_view bytes, const std::string& name);

/// The decoded text of a file. Throws InputError if it cannot be read or has more than `limit` bytes.
std::string read_text(const std::string& path, std::size_t limit);

/// A file that a deck refers to. Its text travels with the study, so that it is read once and kept with the result.
class InputFile {
 public:
  InputFile(std::string name, std::string text);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] std::uint64_t digest() const { return digest_; }

  /// Parses on the first call only: every point of a sweep asks.
  template <class T>
  const T& parsed(T (*parse)(const InputFile&)) const {
    if (parsed_.type() != typeid(T)) parsed_ = parse(*this);
    return std::any_cast<const T&>(parsed_);
  }

 private:
  std::string name_;
  std::string text_;
  std::uint64_t digest_;
  mutable std::any parsed_;
};

}  // namespace stochres

#include "core/input_file.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <optional>
#include <utility>

#include "core/error.hpp"
#include "core/hash.hpp"
#include "core/text.hpp"

namespace stochres {
namespace {

std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return {};
  std::string text(3 * bytes.size(), '\0');
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  const bool valid = iconv(converter, &in, &in_left, &out, &out_left) != static_cast<std::size_t>(-1);
  iconv_close(converter);
  if (!valid) return {};
  text.resize(text.size() - out_left);
  text.shrink_to_fit();
  return text;
}

std::optional<std::string> detect_and_convert(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return to_utf8(bytes, "UTF-32");
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return to_utf8(bytes, "UTF-16");
  // Without a mark, UTF-16 shows in the zero half of its first ASCII character.
  if (const std::size_t zero = bytes.substr(0, 64).find('\0'); zero != std::string_view::npos) {
    return to_utf8(bytes, zero % 2 == 0 ? "UTF-16BE" : "UTF-16LE");
  }
  for (const char* encoding : {"UTF-8", "WINDOWS-1252", "ISO-8859-1"}) {
    if (auto text = to_utf8(bytes, encoding)) return text;
  }
  return {};
}

std::string with_plain_characters(std::string_view text) {
  using Swap = std::pair<std::string_view, std::string_view>;
  static constexpr std::array swaps{Swap{"\r\r\n", "\n"}, Swap{"\r\n", "\n"}, Swap{"\r", "\n"},    Swap{"\uFEFF", ""},
                                    Swap{"\u200B", ""},   Swap{"\x1A", ""},   Swap{"\u2212", "-"}, Swap{"\u00A0", " "},
                                    Swap{"\u202F", " "},  Swap{"\u2009", " "}};
  std::string plain;
  plain.reserve(text.size());
  while (!text.empty()) {
    const auto* swap = swaps.end();
    if (text[0] < ' ' || text[0] > '~') {
      swap = std::ranges::find_if(swaps, [&](const Swap& s) { return text.starts_with(s.first); });
    }
    plain += swap == swaps.end() ? text.substr(0, 1) : swap->second;
    text.remove_prefix(swap == swaps.end() ? 1 : swap->first.size());
  }
  return plain;
}

}  // namespace

std::string decode_text(std::string_view bytes, const std::string& name) {
  const std::optional<std::string> text = detect_and_convert(bytes);
  if (!text || text->find('\0') != std::string::npos) throw InputError(name + ": this is not a text file");
  return with_plain_characters(*text);
}

std::string read_text(const std::string& path, std::size_t limit) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) throw InputError(path + ": this is a folder, not a file");
  std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError(fmt::format("{}: cannot be read: {}", path, std::strerror(errno)));
  const auto refuse_above_limit = [&](std::size_t size) {
    if (size <= limit) return;
    throw InputError(fmt::format("{}: larger than the limit of {}", path, size_text(static_cast<double>(limit))));
  };
  if (std::filesystem::is_regular_file(path, ignored)) refuse_above_limit(std::filesystem::file_size(path));
  std::string bytes;
  std::array<char, 65536> block{};
  while (file.read(block.data(), block.size()).gcount() > 0) {
    bytes.append(block.data(), static_cast<std::size_t>(file.gcount()));
    refuse_above_limit(bytes.size());  // a pipe has no size beforehand
  }
  if (file.bad()) throw InputError(fmt::format("{}: cannot be read: {}", path, std::strerror(errno)));
  return decode_text(bytes, path);
}

InputFile::InputFile(std::string name, std::string text)
    : name_(std::move(name)), text_(std::move(text)), digest_(hash64(text_)) {}

}  // namespace stochres

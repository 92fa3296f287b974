#include "tables/text_file.hpp"

#include <fmt/format.h>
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
#include "core/text.hpp"

namespace stochres {
namespace {

/// Bytes that are not valid in `encoding` become what `stray` makes of them. Without that, there is no text.
std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding,
                                   const std::string& (*stray)(char) = nullptr) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return {};
  std::string text(3 * bytes.size(), '\0');
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  while (iconv(converter, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) && stray != nullptr) {
    const std::string& character = stray(*in++);
    --in_left;
    out = std::ranges::copy(character, out).out;
    out_left -= character.size();
  }
  iconv_close(converter);
  if (in_left > 0) return {};
  text.resize(text.size() - out_left);
  text.shrink_to_fit();
  return text;
}

/// As Windows extends Latin-1.
const std::string& latin_character(char byte) {
  static const auto characters = [] {
    std::array<std::string, 256> all;
    for (std::size_t i = 0; i < all.size(); ++i) {
      const std::string one(1, static_cast<char>(i));
      all[i] = to_utf8(one, "WINDOWS-1252").value_or(to_utf8(one, "ISO-8859-1").value_or("?"));
    }
    return all;
  }();
  return characters[static_cast<unsigned char>(byte)];
}

/// Without a mark, UTF-16 shows in the zero halves of its ASCII characters. A damaged file has few zeros, or runs.
const char* unmarked_utf16(std::string_view bytes) {
  const std::string_view sample = bytes.substr(0, 65536);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < sample.size(); ++i) zeros[i % 2] += sample[i] == '\0' ? 1 : 0;
  const auto [few, many] = std::minmax(zeros[0], zeros[1]);
  if (8 * many <= sample.size() || 4 * few > many) return nullptr;
  return zeros[0] > zeros[1] ? "UTF-16BE" : "UTF-16LE";
}

std::optional<std::string> detect_and_convert(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return to_utf8(bytes, "UTF-32");
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return to_utf8(bytes, "UTF-16");
  if (const char* encoding = unmarked_utf16(bytes)) return to_utf8(bytes, encoding);
  // Byte by byte, since two editors may have written one file.
  return to_utf8(bytes, "UTF-8", latin_character);
}

void refuse_known_binary(std::string_view bytes, const std::string& name) {
  using Format = std::pair<std::string_view, std::string_view>;
  static constexpr std::array formats{
      Format{"\x89HDF", "it is an HDF5 file, such as a result"},
      Format{"PK\x03\x04", "it is a workbook or a zip archive; save the table as CSV"},
      Format{"\xD0\xCF\x11\xE0", "it is a workbook or another office document; save the table as CSV"},
      Format{"\x93NUMPY", "it is a NumPy array; save it with numpy.savetxt"},
      Format{"\x1F\x8B", "it is compressed; unpack it with gunzip"}};
  for (const auto& [mark, what] : formats) {
    if (bytes.starts_with(mark)) throw InputError(fmt::format("{}: this is not a text file: {}", name, what));
  }
}

std::string with_plain_characters(std::string_view text) {
  using Swap = std::pair<std::string_view, std::string_view>;
  static constexpr std::array swaps{// Line ends, and what has no width.
                                    Swap{"\r\r\n", "\n"}, Swap{"\r\n", "\n"}, Swap{"\r", "\n"}, Swap{"\uFEFF", ""},
                                    Swap{"\u200B", ""}, Swap{"\u2060", ""}, Swap{"\u00AD", ""}, Swap{"\x1A", ""},
                                    // A typesetter's minus, hyphens, spaces and ligatures.
                                    Swap{"\u2212", "-"}, Swap{"\u2010", "-"}, Swap{"\u2011", "-"}, Swap{"\u00A0", " "},
                                    Swap{"\u202F", " "}, Swap{"\u2002", " "}, Swap{"\u2003", " "}, Swap{"\u2007", " "},
                                    Swap{"\u2009", " "}, Swap{"\u200A", " "}, Swap{"\u3000", " "}, Swap{"\uFB00", "ff"},
                                    Swap{"\uFB01", "fi"}, Swap{"\uFB02", "fl"}};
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
  if (!text) throw InputError(name + ": this is not a text file, or it is cut off inside a character");
  std::string plain = with_plain_characters(*text);
  if (const std::size_t zero = plain.find('\0'); zero != std::string::npos) {
    const auto line = 1 + std::ranges::count(std::string_view(plain).substr(0, zero), '\n');
    throw InputError(fmt::format("{}:{}: a zero byte; this is not a text file, or it is damaged", name, line));
  }
  return plain;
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
  refuse_known_binary(bytes, path);
  return decode_text(bytes, path);
}

}  // namespace stochres

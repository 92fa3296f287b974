#include "deck/yaml/pitfalls.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/text.hpp"

namespace stochres {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_one_of(char c, std::string_view set) { return set.find(c) != nowhere; }
bool has_leading_zero(std::string_view digits) { return digits.size() > 1 && digits[0] == '0' && is_digit(digits[1]); }

/// Where the quote that opens at `start` closes.
std::size_t closing_quote(std::string_view text, std::size_t start) {
  const char quote = text[start];
  for (std::size_t i = start + 1; i < text.size(); ++i) {
    const char next = i + 1 < text.size() ? text[i + 1] : '\0';
    const bool escapes = quote == '"' ? text[i] == '\\' : text[i] == quote && next == quote;
    if (escapes) {
      ++i;
    } else if (text[i] == quote) {
      return i;
    } else if (text[i] == '\n' && !is_one_of(next, " \n")) {
      break;
    }
  }
  return nowhere;
}

bool could_be_one_number(const std::string& whole, const std::string& fraction) {
  return !whole.empty() && !fraction.empty() && is_digit(whole.back()) && is_digit(fraction.front()) &&
         !has_leading_zero(whole) && parse_number(whole + "." + fraction);
}

/// True for the spacing of [0,5, 1,5], which no one uses for four numbers; false for [1,2] and [1,2,3, 4].
bool is_spaced_in_pairs(const std::vector<bool>& is_tight) {
  const auto both = [](bool a, bool b) { return a && b; };
  return is_tight.size() > 2 && std::ranges::adjacent_find(is_tight, both) == is_tight.end();
}

}  // namespace

std::vector<TextFault> check_characters(std::string& text) {
  std::vector<TextFault> faults;
  std::size_t start = 0;
  for (int line = 0; start < text.size(); ++line) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    const std::string_view row = std::string_view(text).substr(start, end - start);
    const std::size_t indent = std::min(row.find_first_not_of(" \t"), row.size());
    if (indent == row.size() || row[indent] == '#') {
      text.replace(start, indent, indent, ' ');
    } else if (is_one_of('\t', row.substr(0, indent))) {
      faults.push_back({line, "a tab indents this line; YAML needs spaces"});
    }
    const auto* control = std::ranges::find_if(row, [](unsigned char c) { return c < ' ' && c != '\t'; });
    if (control != row.end()) faults.push_back({line, fmt::format("a control character (code {:d})", *control)});
    start = end + 1;
  }
  return faults;
}

bool opens_endless_quote(std::string_view text, std::size_t start) {
  return start < text.size() && is_one_of(text[start], "\"'") && closing_quote(text, start) == nowhere;
}

std::optional<int> line_of_endless_quote(std::string_view text) {
  char before = '\n';  // the last character that is no space
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '#' && (i == 0 || is_one_of(text[i - 1], " \t\n"))) {
      i = std::min(text.find('\n', i), text.size() - 1);
    } else if (is_one_of(text[i], "\"'") && is_one_of(before, ":,[{-\n")) {
      if (opens_endless_quote(text, i)) return static_cast<int>(std::ranges::count(text.substr(0, i), '\n'));
      i = closing_quote(text, i);
    }
    if (text[i] != ' ') before = text[i];
  }
  return {};
}

bool follows_tight_comma(std::string_view text, std::size_t start) {
  return start >= 2 && start < text.size() && text[start - 1] == ',' && text[start - 2] != ' ';
}

void mend_decimal_commas(DeckNode& node, const std::vector<bool>& is_tight, const std::string& path,
                         Problems& problems) {
  if (std::ranges::count(is_tight, true) == 0) return;
  const bool is_map = node.is(DeckNode::Kind::map);
  const bool in_pairs = is_spaced_in_pairs(is_tight);
  std::vector<DeckNode> mended;
  for (std::size_t i = 0; i < is_tight.size(); ++i) {
    const DeckNode& item = node.items()[i];
    const std::string& fraction = is_map ? item.key : item.text;
    const bool is_suspect = is_map ? item.is(DeckNode::Kind::empty) : in_pairs || has_leading_zero(fraction);
    if (i > 0 && is_tight[i] && is_suspect && could_be_one_number(mended.back().text, fraction)) {
      DeckNode& whole = mended.back();
      problems.add(item.place, dotted_key(path, whole.key), decimal_comma_cause(whole.text + "," + fraction));
      whole.text += "." + fraction;
    } else {
      mended.push_back(item);
    }
  }
  node.may_be_one_number =
      !is_map && mended.size() == 2 && is_tight[1] && could_be_one_number(mended[0].text, mended[1].text);
  node.edit() = std::move(mended);
}

std::string two_values_cause(std::string_view first, std::string_view second) {
  return fmt::format("[{0},{1}] is read as two values; write [{0}, {1}] for those, or {0}.{1} for one", first, second);
}

std::string decimal_comma_cause(std::string_view number) {
  return fmt::format("'{}' looks like a decimal comma; write a decimal point, and lists as [1, 2]", excerpt(number));
}

}  // namespace stochres

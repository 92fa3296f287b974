#include "tables/table_line.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "core/text.hpp"

namespace stochres {
namespace {

constexpr std::size_t most_fields = 20'000;  // a spreadsheet has 16,384 columns
constexpr std::size_t nowhere = std::string_view::npos;

bool is_blank(char c) { return c == ' ' || c == '\t'; }

/// A failed formula begins with # too, and its row must not vanish.
bool is_comment(std::string_view text) {
  static constexpr std::array failures{"#N/A", "#NV", "#VALUE!", "#DIV/0!", "#REF!", "#NUM!", "#NAME?", "#NULL!"};
  return text.starts_with('%') ||
         (text.starts_with('#') && std::ranges::none_of(failures, [&](auto word) { return text.starts_with(word); }));
}

/// Within a line a comment needs a blank on both sides of its #, so that "unit #4" stays a name.
bool comment_starts(std::string_view text, std::size_t at) {
  return text[at] == '#' && at > 0 && is_blank(text[at - 1]) && (at + 1 == text.size() || is_blank(text[at + 1]));
}

/// The place after the quote or bracket that closes the one at `at`; `at` itself if none opens there.
std::size_t past_enclosure(std::string_view text, std::size_t at) {
  if (at == text.size() || (text[at] != '"' && text[at] != '{' && text[at] != '(')) return at;
  const char open = text[at];
  const char close = open == '"' ? '"' : (open == '{' ? '}' : ')');
  for (std::size_t i = at + 1, depth = 1; i < text.size(); ++i) {
    if (open == '"' && text.substr(i, 2) == "\"\"") {
      ++i;
    } else if (text[i] == close) {
      if (--depth == 0) return i + 1;
    } else if (text[i] == open) {
      ++depth;
    }
  }
  return nowhere;
}

std::string_view unquoted(std::string_view field) {
  const bool is_quoted = field.size() > 1 && field.front() == '"' && field.back() == '"';
  return is_quoted ? trim(field.substr(1, field.size() - 2)) : field;
}

std::vector<std::string_view> fields_of(std::string_view text, char separator) {
  TableLine line{.text = text};
  line.split(separator);
  return line.flaw.empty() ? line.fields : std::vector<std::string_view>{};
}

/// Whether a word has a comma that is neither a decimal one nor inside brackets or a quoted name.
bool has_bare_comma(std::string_view word) {
  if (word.find(',') == nowhere || past_enclosure(word, 0) == word.size()) return false;
  std::string pointed(word);
  std::ranges::replace(pointed, ',', '.');
  return word.front() == ',' || word.back() == ',' || !parse_number(pointed);
}

}  // namespace

void TableLine::split(char separator) {
  if (separator == '\t' && text.find('\t') == nowhere) separator = blanks;  // a row that was added by hand
  const auto separates = [&](char c) { return separator == blanks ? is_blank(c) : c == separator; };
  fields.clear();
  flaw = {};
  for (std::size_t at = 0; fields.size() < most_fields; ++at) {
    while (at < text.size() && is_blank(text[at]) && (separator != '\t' || text[at] == ' ')) ++at;
    const std::size_t start = at;
    at = past_enclosure(text, at);
    if (at == nowhere) flaw = "a quote or bracket is not closed";
    while (at < text.size() && !separates(text[at]) && !comment_starts(text, at)) ++at;
    if (separator != blanks || at > start) fields.push_back(unquoted(trim(text.substr(start, at - start))));
    if (at >= text.size() || !separates(text[at])) return;
  }
  flaw = "the line has too many fields; a table has one row on each line";
}

bool TableLine::is_idle() const { return is_empty() || is_comment(trim(text)); }

bool TableLine::is_empty() const { return text.find_first_not_of(" \t,;\"") == nowhere; }

std::vector<std::size_t> TableLine::filled() const {
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (!fields[i].empty()) places.push_back(i);
  }
  return places;
}

bool take_line(std::string_view& rest, TableLine& line) {
  if (rest.empty()) return false;
  line.text = rest.substr(0, rest.find('\n'));
  ++line.number;
  rest.remove_prefix(std::min(line.text.size() + 1, rest.size()));
  return true;
}

char likely_separator(std::string_view text) {
  const auto divides = [&](char separator) { return fields_of(text, separator).size() > 1; };
  for (const char separator : {';', '|'}) {
    if (divides(separator)) return separator;
  }
  if (trim(text).find('\t') != nowhere && text.find(",\t") == nowhere && divides('\t')) return '\t';
  if (!divides(blanks)) return divides(',') ? ',' : (text.find('\t') == nowhere ? '\0' : '\t');
  return divides(',') && std::ranges::any_of(fields_of(text, blanks), has_bare_comma) ? ',' : blanks;
}

}  // namespace stochres

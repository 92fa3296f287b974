#include "core/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>

namespace stochres {
namespace {

/// Edits that turn one word into another, where swapping two neighbours counts as one.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    const std::vector<std::size_t> two_above = above;
    above = row;
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], two_above[j - 2] + 1);
      }
    }
  }
  return row.back();
}

std::optional<double> parse_clock(std::string_view text) {
  const std::vector<std::string> days = split(text, '-');
  std::vector<std::string> parts = split(days.back(), ':');
  if (days.size() > 2 || parts.size() > 3 || (days.size() == 2 && parts.size() != 3)) return {};
  if (days.size() == 2) parts.insert(parts.begin(), days.front());
  constexpr std::array<double, 4> scale{1, 60, 3600, 86400};
  double seconds = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const auto part = parse_number(parts[parts.size() - 1 - i]);
    if (!part) return {};
    seconds += *part * scale[i];
  }
  return seconds;
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::string_view trim(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\n");
  return first == std::string_view::npos ? "" : text.substr(first, text.find_last_not_of(" \t\n") - first + 1);
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    parts.emplace_back(text.substr(start, end - start));
    start = end + 1;
  }
  return parts;
}

std::string join(const std::vector<std::string>& words, std::string_view separator) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) text.append(i == 0 ? "" : separator).append(words[i]);
  return text;
}

std::optional<double> parse_number(std::string_view text) {
  std::string digits(trim(text));
  if (digits.starts_with('+') && !digits.starts_with("+-")) digits.erase(0, 1);
  // Many PDFs set the minus as an en dash. In a title or a name that stays a dash.
  constexpr std::string_view dash = "\u2013";
  for (std::size_t at = 0; (at = digits.find(dash, at)) != std::string::npos;) digits.replace(at, dash.size(), "-");
  for (char& c : digits) c = c == 'd' || c == 'D' ? 'e' : c;
  double number = 0;
  const char* last = digits.data() + digits.size();
  const auto [end, error] = std::from_chars(digits.data(), last, number);
  if (error != std::errc{} || end != last || !std::isfinite(number)) return {};
  return number + 0.0;  // -0 and 0 name the same point
}

std::string exact_text(double number) { return std::isnan(number) ? "nan" : fmt::format("{}", number); }

std::optional<double> parse_duration(std::string_view text) {
  if (text.find(':') != std::string_view::npos) return parse_clock(text);
  if (text.empty()) return {};
  const std::size_t unit = std::string_view("smhd").find(text.back());
  const auto number = parse_number(text.substr(0, text.size() - 1));
  if (unit == std::string_view::npos || !number) return {};
  return *number * std::array{1, 60, 3600, 86400}[unit];
}

std::string duration_text(double seconds) {
  if (seconds < 100) return fmt::format("{:.{}f} s", seconds, seconds < 10 ? 2 : 0);
  if (seconds < 6000) return fmt::format("{:.1f} min", seconds / 60);
  if (seconds < 360000) return fmt::format("{:.1f} h", seconds / 3600);
  return fmt::format("{:.3g} days", seconds / 86400);
}

std::string size_text(double bytes) {
  constexpr std::array units{"B", "kB", "MB", "GB", "TB", "PB"};
  std::size_t unit = 0;
  for (; bytes >= 999.5 && unit + 1 < units.size(); ++unit) bytes /= 1000;
  return fmt::format("{:.3g} {}", bytes, units[unit]);
}

std::string count_text(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string excerpt(std::string_view text) {
  std::size_t end = std::min<std::size_t>(text.size(), 72);
  const auto is_inside_character = [](char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; };
  while (end > 0 && end < text.size() && is_inside_character(text[end])) --end;
  std::string shown(text.substr(0, end));
  std::ranges::replace_if(
      shown, [](unsigned char c) { return c < ' '; }, ' ');
  return end < text.size() ? shown + "..." : shown;
}

std::string suggestion(std::string_view name, const std::vector<std::string>& valid) {
  if (valid.empty()) return "none is allowed here";
  const std::string typed = lower_case(name.substr(0, 64));
  const auto distance = [&](const std::string& other) { return edit_distance(typed, lower_case(other)); };
  const std::string& nearest = *std::ranges::min_element(valid, {}, distance);
  if (2 * distance(nearest) <= std::max(typed.size(), nearest.size())) return "did you mean '" + nearest + "'?";
  return "choose from " + join(valid);
}

}  // namespace stochres

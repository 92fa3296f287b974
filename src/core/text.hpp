// Text as people type it, and text for people to read.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace stochres {

std::string lower_case(std::string_view text);
std::string_view trim(std::string_view text);
std::vector<std::string> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& words, std::string_view separator = ", ");

/// A finite decimal number, also as Fortran writes it (1d-3). Leading zeros do not mean octal.
std::optional<double> parse_number(std::string_view text);

/// The shortest text that reads back exactly.
std::string exact_text(double number);

/// Seconds from "90s", "15m", "2h", "mm:ss", "hh:mm:ss" or "d-hh:mm:ss".
std::optional<double> parse_duration(std::string_view text);
std::string duration_text(double seconds);
std::string size_text(double bytes);
/// "1 point", "2 points".
std::string count_text(std::size_t count, std::string_view noun);

/// The user's text, cut to fit one line of a message.
std::string excerpt(std::string_view text);

/// "did you mean 'x'?" for the nearest valid name, or the whole choice if none is near.
std::string suggestion(std::string_view name, const std::vector<std::string>& valid);

}  // namespace stochres

#include "study/point_messages.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/text.hpp"

namespace stochres {
namespace {

std::string words_without_digits(const std::string& text) {
  std::vector<std::string> words = split(text, ' ');
  std::erase_if(words, [](const std::string& word) { return word.find_first_of("0123456789") != std::string::npos; });
  return join(words, " ");
}

}  // namespace

void PointMessages::add(const Warning& message, std::int64_t point) {
  const std::string kind = message.key + (alike_ == Alike::by_text ? ": " + words_without_digits(message.message) : "");
  const auto index = static_cast<std::size_t>(std::ranges::find(kinds_, kind) - kinds_.begin());
  if (index == kinds_.size() || point == PointWarning::whole_study) {
    kinds_.push_back(kind);
    entries_.push_back({message, point, point, 1});
  } else if (Entry& entry = entries_[index]; entry.last_point != point) {
    entry.last_point = point;
    ++entry.points;
  }
}

std::string PointMessages::text(const Entry& entry, std::size_t points,
                                const std::function<std::string(std::size_t)>& describe) {
  const std::string& message = entry.first.message;
  if (entry.point == PointWarning::whole_study || points == 1) return message;
  if (entry.points == points) return fmt::format("{} (at all {} points)", message, points);
  return fmt::format("{} (at {}{})", message, describe(static_cast<std::size_t>(entry.point)),
                     entry.points > 1 ? ", and " + count_text(entry.points - 1, "more point") : "");
}

}  // namespace stochres

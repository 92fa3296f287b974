#include "deck/yaml/problems.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/text.hpp"

namespace stochres {

void Problems::add(const Place& place, std::string_view key, std::string_view cause, Scope scope) {
  constexpr std::size_t most_shown = 100;
  if (++count_ > most_shown) return;
  if (scope == Scope::deck) of_deck_.push_back({std::string(key), std::string(cause)});
  std::string text = place.line > 0 ? fmt::format("{}:{}: ", *place.origin, place.line) : *place.origin + ": ";
  if (!key.empty() && *place.origin != fmt::format("--set {}", key)) text += excerpt(key) + ": ";
  problems_.push_back({place.line, text.append(cause)});
}

void Problems::give_up(const Place& place, std::string_view key, std::string_view cause) {
  add(place, key, cause);
  throw InputError(join(lines(), "\n"));
}

void Problems::throw_if_any() const {
  if (count_ > 0) throw InputError(join(lines(), "\n"));
}

std::vector<std::string> Problems::lines() const {
  std::vector<Problem> sorted = problems_;
  std::ranges::stable_sort(sorted, {}, &Problem::line);
  std::vector<std::string> texts;
  texts.reserve(sorted.size() + 1);
  for (const Problem& problem : sorted) texts.push_back(problem.text);
  if (count_ > sorted.size()) texts.push_back(fmt::format("and {} more", count_ - sorted.size()));
  return texts;
}

}  // namespace stochres

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/text.hpp"
#include "deck/decks.hpp"
#include "support/property.hpp"

namespace stochres {
namespace {

/// A deck in which three keys are fixed, swept or set by cases, from so few values that decks often overlap.
std::string small_deck() {
  const auto sweep = [] { return pick({"1", "1", "2", "[1]", "[2, 1]", "{from: 1, to: 4, points: 3, scale: log}"}); };
  const bool has_cases = pick_below(2) == 0;
  std::vector<std::string> lines{"model: {type: fhn-kanamaru, D: " + sweep() + "}",
                                 has_cases ? pick({"cases: [{network.w: 1, network.N: 2}, {network.w: 2}]",
                                                   "cases: [{network.w: 1}, {network.w: 1, network.N: 2}]"})
                                           : "network: {N: " + sweep() + ", w: " + sweep() + "}"};
  if (pick_below(2) == 0) std::swap(lines[0], lines[1]);
  return timed(join(lines, "\n") + "\n");
}

std::set<std::uint64_t> point_keys(const Study& study) {
  std::set<std::uint64_t> keys;
  for (std::size_t point = 0; point < study.size(); ++point) keys.insert(study.key(study.coordinates(point)));
  return keys;
}

void assert_round_trip(const Study& study) {
  RC_ASSERT(fingerprint(restore_study(study.source)) == fingerprint(study));
  const Study again = deck_from(study.source.resolved).study;
  RC_ASSERT(fingerprint(again) == fingerprint(study));
  RC_ASSERT(again.source.resolved == study.source.resolved);
}

TEST(DeckProperty, TheResolvedDeckGivesTheSameStudy) {
  expect_property(500, [] {
    std::string title;
    std::string escaped;
    for (std::size_t parts = pick_below(4); parts > 0; --parts) {
      const std::string part = pick_below(2) == 0
                                   ? std::string(1, static_cast<char>(' ' + pick_below(96)))
                                   : pick({"\n", "\t", " ", "- ", ": ", " #", "null", "---", "...", "\x01"});
      title += part;
      for (const char c : part) escaped += fmt::format("\\x{:02x}", c);
    }
    const std::string accent = pick({"", "", "\u00E9\u03BB\U0001F600"});
    const Study study = deck_from(small_deck() + "title: \"" + escaped + accent + "\"").study;
    RC_ASSERT(study.title() == title + accent);
    assert_round_trip(study);
  });
}

TEST(DeckProperty, NoConflictMeansThatEveryPointIsKept) {
  expect_property(500, [] {
    const Study earlier = deck_from(small_deck()).study;
    const Study later = deck_from(small_deck()).study;
    RC_ASSERT(!conflict(earlier, later) == std::ranges::includes(point_keys(later), point_keys(earlier)));
  });
}

TEST(DeckProperty, AMutatedDeckIsReadOrRefused) {
  static constexpr std::array inserts{"",   "",  "0",  "9",  "-",    ",",    ".",  " ",    "\n", "\t",
                                      ": ", "#", "'",  "\"", "[",    "]",    "{",  "}",    "*d", "&d ",
                                      "!",  "|", "? ", "~",  "e300", "\xFF", "\\", "---\n"};
  expect_property(5000, [] {
    std::string text = R"(title: "Noise"
model:
  type: fhn-kanamaru
  D: &d {from: 0.01, to: 0.1, points: 2, scale: log}
  initial: {u: {uniform: [0, 1]}, v: {<<: *d, to: 2}}
network: {type: global, N: 3, w: [0, 1]}
stimulus: {type: pulses, amplitude: 0.1, period: 2, width: 0.3}
time: {dt: 0.01, duration: 50}
cases:
  - {model.tau: 0.2}
  - {network: {N: 2}}
measures:
  rate:
  pulse_correlation: {delay: best}
record: {variables: [u], trials: 2}
)";
    for (std::size_t edits = 1 + pick_below(3); edits > 0; --edits) {
      const std::string insert = inserts.at(pick_below(inserts.size()));
      const std::size_t at = pick_below(text.size());
      text.replace(at, pick_below(4), insert);
    }
    std::optional<Deck> deck;
    try {
      deck = deck_from(text);
    } catch (const InputError& error) {
      RC_ASSERT(std::string(error.what()).find("deck.yaml") != std::string::npos);
    }
    if (deck) assert_round_trip(deck->study);
  });
}

}  // namespace
}  // namespace stochres

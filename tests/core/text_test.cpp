#include "core/text.hpp"

#include <gtest/gtest.h>

#include <bit>
#include <cmath>

#include "core/random.hpp"

namespace stochres {
namespace {

TEST(Text, NumbersAsPeopleWriteThem) {
  const std::vector<std::pair<std::string, double>> numbers{{"1e3", 1000}, {"010", 10},   {"08", 8},   {"1d-3", 0.001},
                                                            {"1D+2", 100}, {"+5", 5},     {".5", 0.5}, {"5.", 5},
                                                            {" 7 ", 7},    {"-2.5", -2.5}};
  for (const auto& [text, number] : numbers) EXPECT_EQ(parse_number(text), number) << text;
  EXPECT_FALSE(std::signbit(parse_number("-0").value_or(-1)));
}

TEST(Text, WhatIsNoFiniteNumber) {
  for (const char* text :
       {"", "+", "+-1", "0,5", "1_000", "0x10", "nan", ".nan", "inf", "1e999", "5 m", "1e", "1.2.3"}) {
    EXPECT_EQ(parse_number(text), std::nullopt) << text;
  }
}

TEST(Text, ExactTextReadsBack) {
  Random random(Purpose::sampling, 1);
  for (int i = 0; i < 10000; ++i) {
    const auto number = std::bit_cast<double>(std::array{random.next(), random.next()});
    if (!std::isfinite(number)) continue;
    ASSERT_EQ(parse_number(exact_text(number)), number);
  }
  EXPECT_EQ(exact_text(0.1), "0.1");
  EXPECT_EQ(exact_text(-std::nan("")), "nan");
}

TEST(Text, Durations) {
  const std::vector<std::pair<std::string, double>> durations{{"90s", 90},   {"15m", 900},       {"1.5h", 5400},
                                                              {"2:30", 150}, {"01:02:03", 3723}, {"1-00:00:01", 86401}};
  for (const auto& [text, seconds] : durations) EXPECT_EQ(parse_duration(text), seconds) << text;
  for (const char* text : {"", "90", "h", "2x", "1:2:3:4", "1-2:30", "1::3"}) {
    EXPECT_EQ(parse_duration(text), std::nullopt) << text;
  }
}

TEST(Text, ForPeopleToRead) {
  EXPECT_EQ(duration_text(1.5), "1.50 s");
  EXPECT_EQ(duration_text(7200), "2.0 h");
  EXPECT_EQ(size_text(999), "999 B");
  EXPECT_EQ(size_text(999600), "1 MB");
  EXPECT_EQ(count_text(1, "point"), "1 point");
  EXPECT_EQ(count_text(0, "point"), "0 points");
}

TEST(Text, SplitKeepsEmptyPartsAndJoinUndoesIt) {
  EXPECT_EQ(split("a,,b,", ','), (std::vector<std::string>{"a", "", "b", ""}));
  EXPECT_EQ(join(split("a,,b,", ','), ","), "a,,b,");
  EXPECT_EQ(trim(" \t a b\n"), "a b");
}

TEST(Text, SuggestsTheNearestNameOrAll) {
  const std::vector<std::string> valid{"D", "tau", "duration"};
  EXPECT_EQ(suggestion("d", valid), "did you mean 'D'?");
  EXPECT_EQ(suggestion("tua", valid), "did you mean 'tau'?");
  EXPECT_EQ(suggestion("xyzzy", valid), "choose from D, tau, duration");
}

}  // namespace
}  // namespace stochres

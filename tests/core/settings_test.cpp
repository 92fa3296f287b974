#include "core/settings.hpp"

#include <gtest/gtest.h>

#include "core/error.hpp"

namespace stochres {
namespace {

class SettingsTest : public testing::Test {
 protected:
  Type top{.name = "top", .options = {Option::integer("seed", 1, ""), Option::flag("loud", "")}};
  Type unit{.name = "unit", .options = {Option::number("D", 0.5, ""), Option::of_kind(Option::Kind::list, "of", "")}};
  Settings settings{{Options(top, ""), Options(unit, "measures.b"), Options(unit, "measures.a")}};
};

TEST_F(SettingsTest, DottedKeysReachTheirValues) {
  settings.value("measures.a.D").number = 2;
  settings.value("measures.a.of").word = "u,v";
  EXPECT_EQ(settings["measures.a"]("D"), 2);
  EXPECT_EQ(settings["measures.b"]("D"), 0.5);
  EXPECT_EQ(settings["measures.a"].list("of"), (std::vector<std::string>{"u", "v"}));
  EXPECT_TRUE(settings["measures.b"].list("of").empty());
  EXPECT_EQ(settings.option("seed"), top.find("seed"));
  EXPECT_EQ(settings.option("measures.c.D"), nullptr);
}

TEST_F(SettingsTest, SectionsKeepTheirOrder) {
  EXPECT_EQ(settings.under("measures"), (std::vector{&settings["measures.b"], &settings["measures.a"]}));
}

TEST_F(SettingsTest, IdentityLeavesDefaultsOut) {
  const Identity plain{{"measures.a", "unit"}, {"measures.b", "unit"}};
  EXPECT_EQ(settings.identity(Effect::outputs), plain);
  settings.value("seed").number = 7;
  EXPECT_EQ(settings.identity(Effect::outputs).at("seed"), "7");
  EXPECT_NE(digest(settings.identity(Effect::outputs)), digest(plain));
}

TEST_F(SettingsTest, ARefusalNamesItsKey) {
  try {
    settings["measures.a"].refuse("D", "too loud");
  } catch (const KeyError& error) {
    EXPECT_EQ(error.key, "measures.a.D");
    EXPECT_STREQ(error.what(), "too loud");
  }
}

TEST(Bounds, HoldTheirEndsUnlessExcluded) {
  EXPECT_TRUE(non_negative.contain(0));
  EXPECT_FALSE(positive.contain(0));
  EXPECT_FALSE(Bounds{}.contain(undefined));
  EXPECT_EQ((Bounds{0, 1, true}.text()), "above 0 and at most 1");
}

}  // namespace
}  // namespace stochres

#include "study/study.hpp"

#include <gtest/gtest.h>

#include "deck/kinds.hpp"
#include "study/axis_names.hpp"

namespace stochres {
namespace {

class StudyTest : public testing::Test {
 protected:
  StudyTest() {
    study.settings.sections = {Options(top_level_type(), ""), Options(type, "model"), Options(type, "measures.rate")};
    study.axes = {{.columns = {{"model.a", {}, {1, 2}}}},
                  {.columns = {{"model.b", {}, {3, 4, 5}}, {"measures.rate.b", {}, {6, 7, 8}}}, .is_cases = true}};
    name_axes(study, {});
  }

  Type type{.name = "plain", .options = {Option::number("a", 0, ""), Option::number("b", 0, "")}};
  Study study;
};

TEST_F(StudyTest, TheLastAxisRunsFastest) {
  ASSERT_EQ(study.size(), 6U);
  EXPECT_EQ(study.coordinates(1), (Coordinates{1, 4, 7}));
  EXPECT_EQ(study.coordinates(3), (Coordinates{2, 3, 6}));
  EXPECT_EQ(study.settings_at(study.coordinates(5)).value("measures.rate.b").number, 8);
}

TEST_F(StudyTest, AKeyDependsOnTheValuesAlone) {
  const std::uint64_t key = study.key({2, 4, 7});
  EXPECT_NE(study.key({2, 7, 4}), key);
  Study single{.settings = study.settings_at({2, 4, 7})};
  single.settings.value("title").word = "Another";
  single.settings.value("trials").number = 5;
  EXPECT_EQ(single.key({}), key);
  EXPECT_EQ(single.describe({}), "the only point");
  single.settings.value("seed").number = 5;
  EXPECT_NE(single.key({}), key);
}

TEST_F(StudyTest, NamesThatClashTakeTheirSection) {
  EXPECT_EQ(study.describe({1, 0.5, 7}), "a = 1, model_b = 0.5, rate_b = 7");
  EXPECT_EQ(study.axes[1].name, "case");
  name_axes(study, {.dimensions = {{.name = "a"}}, .outputs = {{.name = "rate_b"}}});
  EXPECT_EQ(study.describe({1, 0.5, 7}), "model_a = 1, model_b = 0.5, rate_b_ = 7");
}

TEST_F(StudyTest, NamesOfTheResultAreReserved) {
  for (const std::string name : {"C_se", "status", "frequency", "time"}) {
    study.axes[0].columns[0].key = "model." + name;
    name_axes(study, {.outputs = {{.name = "C"}}});
    EXPECT_EQ(study.axes[0].name, "model_" + name);
  }
}

}  // namespace
}  // namespace stochres

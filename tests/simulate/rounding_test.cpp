#include <fmt/format.h>
#include <gmock/gmock.h>

#include "support/trial_runs.hpp"

namespace stochres {
namespace {

std::string warnings_for(const std::string& model, double dt, const std::string& precision = "single") {
  const Study study =
      study_of(fmt::format("{{model: {{type: {}}}, time: {{dt: {}, duration: 1}}, precision: {}, "
                           "measures: [rate]}}",
                           model, dt, precision));
  std::string text;
  for (const Warning& warning : study.experiment(study.coordinates(0))->warnings()) text += warning.message;
  return text;
}

TEST(SinglePrecision, WarnsWhereItSwallowsTheDriftOrTheNoise) {
  using testing::HasSubstr;
  EXPECT_THAT(warnings_for("fhn-kanamaru, D: 0.01", 1e-6), HasSubstr("the drift changes v"));
  EXPECT_THAT(warnings_for("fhn-kanamaru, D: 1e-14", 0.002), HasSubstr("the noise changes u by about 4e-08"));
  EXPECT_THAT(warnings_for("hodgkin-huxley, area: 1e9", 0.001), HasSubstr("the noise changes"));
  EXPECT_THAT(warnings_for("integrate-and-fire, D: 1e-14", 0.1), HasSubstr("the noise changes v"));
  EXPECT_EQ(warnings_for("fhn-kanamaru, D: 1e-14", 1e-6, "double"), "");
}

TEST(SinglePrecision, AcceptsTheStepsOfThePapers) {
  EXPECT_EQ(warnings_for("fhn-kanamaru, D: 0.001", 0.002), "");
  EXPECT_EQ(warnings_for("hodgkin-huxley, area: 50", 0.001), "");
  EXPECT_EQ(warnings_for("fhn-hasegawa, alpha: 0.1", 0.003), "");
  EXPECT_EQ(warnings_for("fhn-collins, D: 1e-6", 0.001), "");
  EXPECT_EQ(warnings_for("double-well, D: 0.1", 0.01), "");
  EXPECT_EQ(warnings_for("integrate-and-fire, D: 1e-5", 0.1), "");
}

}  // namespace
}  // namespace stochres

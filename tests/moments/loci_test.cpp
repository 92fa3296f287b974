// Folds and Hopf points in two parameters.
#include "support/diagrams.hpp"

namespace stochres {
namespace {

using testing::ElementsAre;

std::string with_b(double from, double to, const std::string& more = "") {
  return fmt::format("steps: 100, second: {{parameter: model.parameters.b, from: {}, to: {}, {}}}", from, to, more);
}

TEST(Loci, OfTwoFoldsAreOneCurveThroughACusp) {
  for (const double k : {1e-10, 1.0, 1e10}) {
    const DiagramTables diagram(flow_of({"a/k + b*x - k^2*x^3"}, fmt::format("b: 1, k: {}", k)),
                                along_a(-2, 2, with_b(-1, 2)));
    EXPECT_EQ(diagram.outcome["n_curves"].value, 1);
    EXPECT_THAT(diagram.words("codim2", "kind"), ElementsAre("cusp"));
    EXPECT_THAT(diagram.numbers("codim2", "second"), near_all({0}, 1e-9));
    const auto a = diagram.numbers("curves", "value"), b = diagram.numbers("curves", "second");
    EXPECT_THAT((std::array{b.front(), b.back()}), ElementsAre(2, 2));
    for (std::size_t i = 0; i < a.size(); ++i) ASSERT_NEAR(27 * a[i] * a[i], 4 * b[i] * b[i] * b[i], 1e-7);
  }
}

TEST(Loci, OfAHopfPointChangeTheirCriticalityAtABautinPoint) {
  const DiagramTables diagram(radial_flow("a + b*R - R^2", "b: 1"), along_a(-1, 1, with_b(-1, 2)));
  EXPECT_THAT(diagram.words("codim2", "kind"), ElementsAre("bautin"));
  EXPECT_THAT(diagram.numbers("codim2", "second"), near_all({0}, 1e-8));
  const auto b = diagram.numbers("curves", "second");
  const auto criticality = diagram.words("curves", "criticality");
  for (std::size_t i = 0; i < b.size(); ++i) {
    ASSERT_TRUE(std::abs(b[i]) < 1e-6 || criticality[i] == (b[i] > 0 ? "subcritical" : "supercritical")) << b[i];
  }
}

// The trace vanishes at x^2 = 1 - e b, and the determinant too at b^2 = 1 / e. The first Lyapunov coefficient
// vanishes where e b^2 - 2 b + 1 does.
TEST(Loci, OfFitzHughNagumoHaveEveryKindOfPointOnce) {
  const DiagramTables diagram(flow_of({"x - x^3/3 - y + a", "0.1*(x - b*y)"}, "b: 2"), along_a(-2, 2, with_b(0.1, 5)));
  EXPECT_THAT(diagram.words("codim2", "kind"),
              ElementsAre("bautin", "bogdanov_takens", "cusp", "bogdanov_takens", "bautin"));
  const double bautin = (1 - std::sqrt(0.9)) / 0.1;
  EXPECT_THAT(diagram.numbers("codim2", "second"), near_all({bautin, std::sqrt(10), 1, std::sqrt(10), bautin}, 1e-7));
}

TEST(Loci, MayClose) {
  const DiagramTables diagram(radial_flow("1 - a^2 - b^2 - R", "b: 0.3"), along_a(-2, 2, with_b(-2, 2)));
  EXPECT_EQ(diagram.outcome["n_curves"].value, 1);
  const auto a = diagram.numbers("curves", "value"), b = diagram.numbers("curves", "second");
  EXPECT_EQ(a.front(), a.back());
  EXPECT_NEAR(std::ranges::max(b) - std::ranges::min(b), 2, 1e-3);
}

TEST(Loci, KeepTheirFrequencyOverSixteenDecades) {
  const DiagramTables diagram(flow_of({"b*(g*x - y)", "b*(g*y + x)"}, "b: 1") + "\n  let: {g: a - x^2 - y^2}",
                              along_a(-1, 1, with_b(1e-8, 1e8, "scale: log")));
  const auto b = diagram.numbers("curves", "second"), frequency = diagram.numbers("curves", "frequency");
  EXPECT_THAT((std::array{b.front(), b.back()}), ElementsAre(1e-8, 1e8));
  for (std::size_t i = 0; i < b.size(); ++i) ASSERT_NEAR(frequency[i] / b[i], 1, 1e-7);
}

TEST(Loci, StartFromADiagramWithoutNoise) {
  const DiagramTables diagram(
      "model: {type: fhn-hasegawa}",
      "parameter: stimulus.amplitude, from: 0, to: 4, steps: 100, second: {parameter: model.beta, from: 0, to: 0.1}");
  const auto values = diagram.numbers("curves", "value"), beta = diagram.numbers("curves", "second");
  std::vector<double> at_top;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (beta[i] == 0.1) at_top.push_back(values[i]);
  }
  std::ranges::sort(at_top);
  EXPECT_THAT(at_top, near_all({0.117549, 0.851402, 2.753339, 3.487192}, 1e-6));
}

}  // namespace
}  // namespace stochres

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "model/system.hpp"
#include "support/trial_runs.hpp"

namespace stochres {
namespace {

using Pairs = std::set<std::pair<int, int>>;

std::string network_deck(const std::string& network) {
  return "model: {type: fhn-kanamaru, D: 0.01}\ntime: {dt: 0.002, duration: 4}\nmeasures: [spread]\nnetwork: {" +
         network + "}\n";
}

Network network_of(const std::string& network) { return System(study_of(network_deck(network)).settings).network; }

Pairs pairs_of(const Graph& graph) {
  Pairs pairs;
  for (const Edge& edge : graph) {
    EXPECT_NE(edge.from, edge.to);
    EXPECT_TRUE(pairs.insert(std::minmax<int>({static_cast<int>(edge.from), static_cast<int>(edge.to)})).second);
  }
  return pairs;
}

TEST(SmallWorld, HasTheRingAndTheRightNumberOfDistinctShortcuts) {
  struct Case {
    int units;
    double p;
    std::size_t edges;
  };
  for (const auto [units, p, edges] : {Case{1, 0, 0},
                                       {1, 1, 0},
                                       {2, 0, 1},
                                       {2, 1, 1},
                                       {3, 0, 3},
                                       {3, 1, 3},
                                       {4, 1, 6},
                                       {7, 1, 21},
                                       {60, 0, 60},
                                       {60, 0.125, 281},
                                       {60, 0.15, 326},
                                       {60, 1, 1770},
                                       {100000, 1e-6, 105000}}) {
    const Pairs pairs = pairs_of(network_of(fmt::format("type: small-world, N: {}, p: {}", units, p)).graph(1, 0));
    EXPECT_EQ(pairs.size(), edges) << units << " " << p;
    for (int i = 0; i + 1 < units; ++i) ASSERT_TRUE(pairs.contains({i, i + 1}));
  }
}

TEST(SmallWorld, DrawsEveryFreePairEquallyOften) {
  const Network network = network_of("type: small-world, N: 8, p: 0.25");
  std::map<std::pair<int, int>, double> counts;
  constexpr int draws = 4000;
  for (int trial = 0; trial < draws; ++trial) {
    for (const auto& pair : pairs_of(network.graph(1, trial))) counts[pair] += 1;
  }
  ASSERT_EQ(counts.size(), 28);
  for (const auto& [pair, count] : counts) {
    const int distance = pair.second - pair.first;
    const double chance = distance == 1 || distance == 7 ? 1 : 7.0 / 20;
    EXPECT_NEAR(count, draws * chance, 4 * std::sqrt(draws * chance * (1 - chance)));
  }
}

TEST(SmallWorld, TrialsShareGraphsOnRequestAndErrorsAreTakenOverThem) {
  const Network network = network_of("type: small-world, N: 20, p: 0.1, graphs: 2");
  EXPECT_EQ(pairs_of(network.graph(1, 0)), pairs_of(network.graph(1, 2)));
  EXPECT_NE(pairs_of(network.graph(1, 0)), pairs_of(network.graph(1, 1)));
  EXPECT_NE(pairs_of(network.graph(1, 0)), pairs_of(network.graph(2, 0)));
  const Outcome outcome = outcome_of(network_deck("type: small-world, N: 20, p: 0.1, w: 0.3, graphs: 2") + "trials: 4");
  const std::vector<double>& x = outcome.trials.find("spread")->values;
  EXPECT_NEAR(outcome["spread"].error, std::abs(x[0] + x[2] - x[1] - x[3]) / 4, 1e-15);
}

TEST(SmallWorld, TheCompleteGraphIsTheGlobalNetwork) {
  for (const int units : {1, 2, 3, 10, 33}) {
    for (const char* method : {"method: euler", "method: heun"}) {
      const auto spread = [&](const char* type) {
        return outcome_of(network_deck(fmt::format("{}, N: {}, w: 1, normalize: N", type, units)) + method)["spread"]
            .value;
      };
      EXPECT_NEAR(spread("type: small-world, p: 1"), spread("type: global"), 1e-12) << units;
    }
  }
}

TEST(Ring, HasTheSpreadOfItsNormalModes) {
  // A slow unit leaves pure diffusion. Mode k decays at the rate r = 4 sin^2(pi k / N), and Euler gives it the
  // variance 1e-4 / (r (2 - r dt)).
  const Outcome outcome = outcome_of(R"(
model: {type: fhn-kanamaru, tau: 1e6, D: 1e8}
network: {type: ring, N: 16, w: 1e6}
time: {dt: 0.1, duration: 4000, transient: 50}
measures: [spread])");
  double exact = 0;
  for (int k = 1; k < 16; ++k) {
    const double rate = 4 * std::pow(std::sin(M_PI * k / 16), 2);
    exact += 1e-4 / (rate * (2 - rate * 0.1)) / 16;
  }
  expect_agreement(outcome["spread"], exact, 0.01);
}

}  // namespace
}  // namespace stochres

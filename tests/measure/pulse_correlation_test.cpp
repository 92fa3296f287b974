#include <cmath>

#include "support/observed.hpp"

namespace stochres {
namespace {

std::string pulse_deck(const std::string& options, const std::string& time = "duration: 8") {
  return "model: {type: fhn-kanamaru}\nnetwork: {type: global, N: 2}\n"
         "stimulus: {type: pulses, amplitude: 0.1, period: 2, width: 0.3}\n"
         "time: {dt: 0.01, " +
         time + "}\nmeasures: {pulse_correlation: {" + options + "}}";
}

double correlation_of(const std::string& deck, const std::vector<double>& events) {
  const Observed observed(deck);
  observed.fire(0, events);
  observed.fire(1, events);
  return observed.result("C");
}

TEST(PulseCorrelation, MatchesTrainsWorkedByHand) {
  // 16 bins, of which 4 hold an onset.
  const std::string deck = pulse_deck("delay: 0");
  EXPECT_DOUBLE_EQ(correlation_of(deck, {0.1, 2, 4.49, 6.2}), 1);
  EXPECT_DOUBLE_EQ(correlation_of(deck, {}), 0);
  EXPECT_DOUBLE_EQ(correlation_of(deck, {0.5, 2.5, 4.5, 6.5}), -1.0 / 3);
  // Two events share a bin: Y = 3, Z = 2.
  EXPECT_DOUBLE_EQ(correlation_of(deck, {0.1, 0.4, 2.1, 3}), (2 - 0.75) / std::sqrt(3 * 3 * 13.0 / 16));
}

TEST(PulseCorrelation, CountsOnlyWholeBinsOfTheShiftedRecord) {
  // The bins from 1.5 to 8.5 count: n = 14, X = 4. The first and the last event fall outside: Y = 2, Z = 1.
  const double expected = (1 - 8.0 / 14) / std::sqrt(4 * (10.0 / 14) * 2 * (12.0 / 14));
  EXPECT_DOUBLE_EQ(correlation_of(pulse_deck("delay: 0.4", "transient: 1.2, duration: 8"), {1.8, 2.4, 4.39, 8.95}),
                   expected);
}

TEST(PulseCorrelation, AveragesOverUnits) {
  const Observed observed(pulse_deck("delay: 0"));
  observed.fire(1, {0.1, 2.1, 4.1, 6.1});
  EXPECT_DOUBLE_EQ(observed.result("C"), 0.5);
}

TEST(PulseCorrelation, FindsTheBestDelay) {
  const Observed observed(pulse_deck("delay: best"));
  for (const std::size_t unit : {0, 1}) observed.fire(unit, {0.7, 3.19, 4.8, 6.9});
  TrialTable trials = observed.finish();
  Summary summary;
  observed.measure->reduce(trials, summary);
  EXPECT_DOUBLE_EQ(summary.outputs.at("delay")[0].value, 0.7);
  EXPECT_DOUBLE_EQ(trials.field("C").values[0], 1);
}

TEST(PulseCorrelation, RefusesWhatHasNoCorrelation) {
  EXPECT_EQ(refused_key(pulse_deck("bin: 2")), "measures.pulse_correlation.bin");
  EXPECT_EQ(refused_key(pulse_deck("delay: 9")), "time.duration");
  EXPECT_EQ(refused_key("{model: {type: fhn-kanamaru}, time: {dt: 1, duration: 9}, measures: [pulse_correlation]}"),
            "measures.pulse_correlation");
}

}  // namespace
}  // namespace stochres

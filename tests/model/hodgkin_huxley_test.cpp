#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "support/trial_runs.hpp"

namespace stochres {
namespace {

/// One Euler step of m, h and n from 0.3, by the textbook's six formulas.
std::array<double, 3> textbook_step(double v, double dt) {
  const auto ramp = [](double x) { return std::abs(x) < 1e-9 ? 10 : -x / std::expm1(-x / 10); };
  const auto step = [&](double alpha, double beta) { return 0.3 + dt * (0.7 * alpha - 0.3 * beta); };
  return {step(0.1 * ramp(v + 40), 4 * std::exp(-(v + 65) / 18)),
          step(0.07 * std::exp(-(v + 65) / 20), 1 / (1 + std::exp(-(v + 35) / 10))),
          step(0.01 * ramp(v + 55), 0.125 * std::exp(-(v + 65) / 80))};
}

TEST(HodgkinHuxley, HasTheTextbookRatesAlsoAtTheirSingularities) {
  for (const auto& [precision, tolerance] : {std::pair{"double", 2e-15}, {"single", 1e-7}}) {
    for (const double v : {-100., -65., -55.3, -55.0001, -55., -54.69, -45.1, -40., -39.9999, -39.71, -34.9, 0., 50.}) {
      const Tape tape = outcome_of(fmt::format(R"(
model: {{type: hodgkin-huxley, initial: {{V: {}, m: 0.3, h: 0.3, n: 0.3}}}}
time: {{dt: 0.01, duration: 0.01}}
precision: {}
record: {{variables: [m, h, n]}})",
                                               v, precision))
                            .tape;
      const std::array expected = textbook_step(v, 0.01);
      for (int i = 0; i < 3; ++i) {
        EXPECT_NEAR(tape.records.at({"mhn"[i]}).back(), expected[i], tolerance) << precision << " " << v;
      }
    }
  }
}

Outcome recorded_neuron(const std::string& model, const std::string& more) {
  return outcome_of("{model: {type: hodgkin-huxley, " + model + "}, " + more +
                    ", trials: 4, measures: [rate], record: {every: 0.001, variables: [V, m, h, n]}}");
}

void expect_gates_in_range(const Outcome& outcome) {
  ASSERT_EQ(outcome.summary.status, Status::ok);
  for (const char* gate : {"m", "h", "n"}) {
    const auto [lowest, highest] = std::ranges::minmax(outcome.tape.records.at(gate));
    EXPECT_GE(lowest, 0) << gate;
    EXPECT_LE(highest, 1) << gate;
  }
}

TEST(HodgkinHuxley, StaysRightFarBelowRest) {
  for (const char* method : {"method: euler", "method: heun", "precision: single"}) {
    for (const double current : {-100, -1000}) {
      const Outcome outcome = recorded_neuron(fmt::format("I: {}, area: 100", current),
                                              std::string("time: {dt: 0.01, duration: 100}, ") + method);
      expect_gates_in_range(outcome);
      // Only the leak is open.
      EXPECT_NEAR(outcome.tape.records.at("V").back(), -54.4 + current / 0.3, 0.05) << method;
    }
  }
}

TEST(HodgkinHuxley, KeepsItsGatesInRangeOnAPatchOfTwoChannels) {
  for (const char* method : {"method: euler", "method: heun", "precision: single"}) {
    const Outcome outcome = recorded_neuron("area: 0.0333", std::string("time: {dt: 0.001, duration: 100}, ") + method);
    expect_gates_in_range(outcome);
    EXPECT_GT(outcome["rate"].value, 0.02);
  }
}

TEST(HodgkinHuxley, ATooLongStepIsNoticed) {
  for (const char* step : {"0.1", "0.2", "1"}) {
    for (const char* precision : {"double", "single"}) {
      const std::string more = fmt::format("time: {{dt: {}, duration: 200}}, precision: {}", step, precision);
      EXPECT_EQ(recorded_neuron("I: 10", more).summary.status, Status::diverged) << more;
    }
  }
}

TEST(HodgkinHuxley, RestsAtMinus65) {
  const auto potential = recorded_neuron("I: 0", "time: {dt: 0.01, duration: 20}").tape.records.at("V");
  EXPECT_NEAR(potential.front(), -65, 1e-3);
  EXPECT_NEAR(potential.back(), potential.front(), 1e-9);
}

TEST(HodgkinHuxley, ChannelNoiseGivesTheBinomialVarianceUnderEitherMethod) {
  // Without conductances V stays put, and each gate is an Ornstein-Uhlenbeck process of variance z (1 - z) / channels.
  for (const char* method : {"euler", "heun"}) {
    const Tape tape = outcome_of(fmt::format(R"(
model: {{type: hodgkin-huxley, area: 100, g_Na: 0, g_K: 0, g_L: 0, initial: {{V: -55}}}}
network: {{type: global, N: 4000}}
time: {{dt: 0.02, transient: 40, duration: 0.02}}
trials: 1
method: {}
record: {{variables: [n]}})",
                                             method))
                          .tape;
    RunningMoments gate;
    for (int i = 0; i < 4000; ++i) gate.add(tape.records.at("n")[i]);
    const double level = 0.1 / (0.1 + 0.125 * std::exp(-1.0 / 8));
    const double variance = level * (1 - level) / 1800;
    EXPECT_NEAR(gate.mean, level, 4 * std::sqrt(variance / 4000)) << method;
    EXPECT_NEAR(gate.variance(), variance, 4 * variance * std::sqrt(2.0 / 4000)) << method;
  }
}

}  // namespace
}  // namespace stochres

#include <cmath>
#include <numbers>

#include "core/random.hpp"
#include "support/observed.hpp"

namespace stochres {
namespace {

TEST(Spectrum, AModulatedPoissonTrainHasItsLineOverAFlatBackground) {
  const Observed observed(R"(
model: {type: fhn-kanamaru}
stimulus: {type: sine, amplitude: 1, omega: 0.5}
time: {dt: 0.01, duration: 40000}
measures: {spectrum: {every: 0.1}})");
  Random random(Purpose::noise, 3);
  for (Step step = 1; step <= observed.system.clock.end; ++step) {
    const double rate = 1 + 0.5 * observed.system.stimulus.at(static_cast<double>(step));
    if (random.uniform() < 0.01 * rate) observed.observer->event(0, step);
  }
  // 99 segments of length T. A line of variance 1/8 has the height (1/8) T / 1.5 under the window.
  const double line = 0.125 * (32 * 4 * std::numbers::pi) / 1.5;
  const double background = 2 * 0.99;
  EXPECT_NEAR(observed.result("background_power"), background, 4 * background / std::sqrt(99 * 6.0));
  EXPECT_NEAR(observed.result("peak_power"), line + background, 4 * std::sqrt(2 * line * background / 99));
}

TEST(Spectrum, ALinearUnitHasTheExactRatio) {
  // A slow unit integrates its input, signal and noise alike: power (2 D + line) / (tau omega)^2.
  const Outcome outcome = outcome_of(R"(
model: {type: fhn-kanamaru, tau: 1e6, D: 4, initial: {u: 0, v: 0}, gamma: 0}
stimulus: {type: sine, amplitude: 1, omega: 6.283185307179586}
time: {dt: 0.01, duration: 1024}
trials: 128
measures: {spectrum: {of: mean, every: 0.02, segment: 256}})");
  expect_agreement(outcome["snr"], 1 + 0.5 * 256 / 1.5 / 8, 0.03);
}

TEST(Spectrum, HasNoRatioWithoutAPeriodOrWithoutEvents) {
  const std::string quiet =
      "model: {type: fhn-kanamaru}\ntime: {dt: 0.01, duration: 400}\nmeasures: {spectrum: {every: 0.1}}\n";
  EXPECT_FALSE(outcome_of(quiet).summary.outputs.contains("snr"));
  EXPECT_FALSE(outcome_of(quiet + "stimulus: {type: sine, amplitude: 0.01, omega: 1}").summary.outputs.contains("snr"));
  EXPECT_EQ(refused_key(quiet + "stimulus: {type: sine, amplitude: 1, omega: 0.1}"), "time.duration");
  EXPECT_EQ(refused_key(quiet + "stimulus: {type: sine, amplitude: 1, omega: 30}"), "measures.spectrum.every");
}

}  // namespace
}  // namespace stochres

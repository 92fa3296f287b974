#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>

#include "moments/state_scale.hpp"
#include "support/trial_runs.hpp"

namespace stochres {
namespace {

const std::string in_time = "study: moments\n";
const std::string hundred = "network: {N: 100, w: 1, normalize: N-1}\n";
const std::string along_input = "study: bifurcation\ncontinuation: {parameter: stimulus.amplitude, from: 0, to: 1}\n";

/// x' = -x + S + K + 0.2 xi, with y out of the way.
std::string linear_unit(const std::string& more = "") {
  return "model: {type: fhn-hasegawa, a3: 0, a2: 0, a1: -1, c: 0, beta: 0.2" + more + "}\n";
}

TEST(MomentStudy, FollowsALinearNetworkExactlyFromAUniformStartAcrossAStep) {
  const Outcome outcome = outcome_of(in_time + linear_unit(", initial: {x: {uniform: [1, 4]}}") + R"(
network: {N: 5, w: 0.5}
stimulus: {type: step, amplitude: 2, start: 1.37}
time: {dt: 0.01, transient: 0.5, duration: 3}
record: {every: 0.5, moments: true})");
  const auto relaxed = [](double start, double rate, double source, double t) {
    return source / rate + (start - source / rate) * std::exp(-rate * t);
  };
  const auto& courses = outcome.summary.outputs;
  ASSERT_EQ(courses.at("mu1_t").size(), 7U);
  for (std::size_t k = 0; k < 7; ++k) {
    const double t = 0.5 + 0.5 * static_cast<double>(k);
    const double rho = relaxed(0.75 / 5, 2, 0.04 / 5, t);
    EXPECT_NEAR(courses.at("mu1_t")[k].value, 2.5 * std::exp(-t) + relaxed(0, 1, 2, std::max(0.0, t - 1.37)), 1e-8);
    EXPECT_NEAR(courses.at("rho11_t")[k].value, rho, 1e-8);
    EXPECT_NEAR(courses.at("gamma11_t")[k].value, rho + relaxed(0.75 * 0.8, 3, 0.04 * 0.8, t), 1e-8);
  }
  EXPECT_EQ(outcome["mu1"].value, courses.at("mu1_t").back().value);
}

TEST(MomentStudy, IsOfFourthOrderUnderASmoothStimulus) {
  const auto error = [](const std::string& dt) {
    const double mean = outcome_of(in_time + linear_unit() + "stimulus: {type: sine, amplitude: 1, omega: 1}\n" +
                                   "time: {duration: 2, dt: " + dt + "}")["mu1"]
                            .value;
    return mean - (std::sin(2) - std::cos(2) + std::exp(-2)) / 2;
  };
  EXPECT_NEAR(error("0.1") / error("0.05"), 16, 1.5);
}

TEST(MomentStudy, SynchronySettlesAsInHasegawasFigure10) {
  const std::string rest =
      in_time + hundred + "stimulus: {type: step, amplitude: 0.1, start: 50}\ntime: {dt: 0.05, duration: 1000}";
  for (const char* noise : {"alpha", "beta"}) {
    const Outcome outcome = outcome_of(fmt::format("model: {{type: fhn-hasegawa, {}: 0.01}}\n{}", noise, rest));
    EXPECT_NEAR(outcome["S"].value, 0.24, 0.005);
  }
}

TEST(MomentStudy, StartsBesideThePhysicalStateEvenIfItIsUnstable) {
  const Outcome outcome = outcome_of(in_time + R"(start: stationary
model: {type: fhn-hasegawa, alpha: 0.1}
stimulus: {amplitude: 0.5}
time: {dt: 0.05, duration: 1000}
record: {every: 5, moments: true})");
  const std::vector<Estimate>& mean = outcome.summary.outputs.at("mu1_t");
  EXPECT_GT(outcome.summary.outputs.at("gamma11_t").front().value, 0);
  EXPECT_NEAR(mean[1].value, mean[0].value, 0.003);
  EXPECT_GT(std::ranges::max(mean, {}, &Estimate::value).value, mean[0].value + 0.1);
}

TEST(MomentStudy, ReportsDivergence) {
  EXPECT_EQ(outcome_of(in_time + "model: fhn-hasegawa\nstimulus: {amplitude: 1}\ntime: {dt: 50, duration: 5000}")
                .summary.status,
            Status::diverged);
}

TEST(MomentStudies, RefuseWhatHasNoMomentEquations) {
  const std::string brief = in_time + "time: {dt: 0.1, duration: 1}\n";
  EXPECT_EQ(refused_key(brief + "model: integrate-and-fire"), "model.type");
  EXPECT_EQ(refused_key(brief + "model: fhn-hasegawa\nnetwork: {type: ring, N: 5}"), "network.type");
  EXPECT_EQ(refused_key(along_input + "model: fhn-hasegawa\nstimulus: {type: step, amplitude: 1}"), "stimulus.type");
  const auto with_exponent = [&](const std::string& s) {
    return refused_key(brief + "model: {type: fhn-hasegawa, s: " + s + "}");
  };
  for (const std::string s : {"0.25", "0.75", "1.25", "1.75"}) {
    EXPECT_EQ(with_exponent(s + ", alpha: 0.1"), "model.initial") << s;
    EXPECT_EQ(with_exponent(s + ", alpha: 0.1, initial: {x: 0.01}"), "") << s;
    EXPECT_EQ(with_exponent(s + ", beta: 0.1"), "") << s;
  }
  for (const std::string s : {"0", "0.5", "1", "1.5", "2", "2.3"})
    EXPECT_EQ(with_exponent(s + ", alpha: 0.1"), "") << s;
}

// With b = d = 0, y grows for ever.
TEST(BifurcationStudy, ReportsThatThereIsNoStateToFollow) {
  const Outcome outcome = outcome_of(along_input + "model: {type: fhn-hasegawa, b: 0, d: 0, e: 1}");
  EXPECT_EQ(outcome.summary.status, Status::not_converged);
  EXPECT_TRUE(std::isnan(outcome["n_crossings"].value));
  EXPECT_EQ(outcome.tape.records.at("regions"), (Vector{0, 1, 3, 0, 0}));
}

TEST(MomentStudies, ResumeWithTheSameBitsAfterEverySlice) {
  for (const std::string& deck : {along_input, in_time + "time: {dt: 0.01, duration: 30}\nrecord: {moments: true}\n"}) {
    const Study study =
        study_of(deck + hundred + "model: {type: fhn-hasegawa, alpha: 0.1}\nstimulus: {amplitude: 0.5}");
    const Outcome whole = outcome_of(study);
    const auto experiment = study.experiment(study.coordinates(0));
    Tape tape;
    auto run = experiment->start({{experiment.get(), 0, &tape}});
    int slices = 1;
    for (; !run->advance(); ++slices) run = experiment->start({{experiment.get(), 0, &tape, run->save(0)}});
    TrialTable trials = experiment->blank_trials(experiment->schema(), 0, 1);
    run->finish(0, {trials, 0});
    EXPECT_GT(slices, 1);
    EXPECT_EQ(to_bytes(trials), to_bytes(whole.trials));
    for (const auto& [name, rows] : whole.tape.records) EXPECT_EQ(to_bytes(tape.records[name]), to_bytes(rows));
  }
}

TEST(StateScale, CallsAStatePhysicalOnlyIfAllThreeMatricesAreSemiDefinite) {
  const StateScale scale(Ensemble(study_of("model: fhn-hasegawa\n" + hundred + along_input).settings));
  EXPECT_TRUE(scale.is_physical(Vector{0, 0, 2, 1, 2, 1, 1, 1}));
  EXPECT_TRUE(scale.is_physical(Vector(8)));
  EXPECT_FALSE(scale.is_physical(Vector{0, 0, 2, 1.1, 2, 1, 1.1, 1}));
  EXPECT_FALSE(scale.is_physical(Vector{0, 0, 2, -1, 2, 1, 1, 1}));
  EXPECT_FALSE(scale.is_physical(Vector{0, 0, -1e-14, 0, 0, 0, 0, 0}));
}

TEST(Pulses, WhoseWidthIsNoMultipleOfTheStepAreWarnedOfInEveryKindOfStudy) {
  for (const char* kind : {"simulate", "moments"}) {
    const auto warnings = [&](double width) {
      return outcome_of(fmt::format(R"(
study: {}
model: {{type: fhn-hasegawa, a3: 0, a2: 0, a1: -5, b: 0, c: 0}}
stimulus: {{type: pulses, amplitude: 1, period: 20, width: {}}}
time: {{dt: 0.02, duration: 40}}
trials: 1
measures: [rate])",
                                    kind, width))
          .warnings;
    };
    EXPECT_THAT(
        warnings(0.11),
        testing::StartsWith("stimulus.width: is 5.5 steps, and a pulse lasts whole steps, so its area is off by 9.1%"));
    EXPECT_EQ(warnings(0.14) + warnings(10.01), "");
  }
}

}  // namespace
}  // namespace stochres

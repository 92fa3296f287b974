#include <fmt/format.h>
#include <gmock/gmock.h>

#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

#include "model/system.hpp"
#include "support/trial_runs.hpp"

namespace stochres {
namespace {

Signal signal_of(const std::string& stimulus, const std::string& time, const std::string& file = "") {
  const std::string deck =
      "{model: fhn-kanamaru, measures: [rate], time: {" + time + "}, stimulus: {" + stimulus + "}}";
  return System(study_of(deck, {{"s.csv", file}}).settings).stimulus.signal();
}

std::string signal_fault(const std::string& stimulus, const std::string& time, const std::string& file = "") {
  try {
    signal_of(stimulus, time, file);
  } catch (const KeyError& error) {
    return error.key + ": " + error.what();
  }
  return "";
}

const std::string from_file = "type: file, path: s.csv";

TEST(SignalFile, IsInterpolatedBetweenUnevenTimesAndHeldBeyondTheLast) {
  for (const char* text : {"-1,-2\n0.5,1\n0.6,7\n0.75,0\n2,5\n", "S;Time (s)\n-2;-1\n1;0,5\n7;0,6\n0;0,75\n5;2\n"}) {
    const Signal stimulus = signal_of(from_file + ", amplitude: 3", "dt: 0.25, duration: 2", text);
    std::vector<double> values(11);
    stimulus.waveform->fill(0, values);
    EXPECT_EQ(values, (std::vector<double>{0, 0.5, 1, 0, 1, 2, 3, 4, 5, 5, 5}));
    for (int step = 0; step < 11; ++step) EXPECT_EQ(stimulus.at(step), 3 * values[step]);
    EXPECT_NEAR(stimulus.at(2.2), 3 * 4, 1e-12);
  }
}

TEST(SignalFile, MustRiseAndCoverTheRun) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"t,s\n0,1\n2,1\n2,3\n4,0\n", "s.csv:4: the times must increase, but 2 follows 2 on line 3"},
      {"t,s\n0.1,1\n4,1\n", "s.csv:2: the signal begins at 0.1, but the run begins at 0"},
      {"0,1\n\n2.9,1\n\n", "s.csv:3: the signal ends at 2.9, but the run lasts until 3, with its transient"},
      {"0,1\n", "s.csv:1: a signal needs at least two rows"},
      {"t,s\n0,0,1,5\n3,5,1,5\n",
       "s.csv:2: expected two columns, time and value, or stimulus.column to choose one, found 4 columns in '0,0,1,5'; "
       "commas"},
      {"0\n1\n", "s.csv:1: expected two columns"},
  };
  for (const auto& [text, fault] : faults) {
    EXPECT_THAT(signal_fault(from_file, "dt: 0.1, duration: 2, transient: 1", text),
                testing::StartsWith("stimulus.path: " + fault));
  }
  // 3 x 0.1 exceeds 0.3 in binary, and 0.3 is rounded up to four steps of 0.08.
  for (const std::string dt : {"0.1", "0.08"}) {
    EXPECT_EQ(signal_fault(from_file, "duration: 0.3, dt: " + dt, "0,1\n0.3,1\n"), "");
  }
}

std::string aperiodic(double correlation_time, double window, int seed = 1) {
  return fmt::format("type: aperiodic, variance: 4, correlation_time: {}, window: {}, seed: {}", correlation_time,
                     window, seed);
}

/// Of Ornstein-Uhlenbeck noise behind a Hann window of width 1, by the midpoint rule, up to a factor.
double exact_covariance(double correlation_time, double lag) {
  constexpr int parts = 500;
  std::vector<double> hann(parts);
  for (int i = 0; i < parts; ++i) hann[i] = std::pow(std::sin(std::numbers::pi * (i + 0.5) / parts), 2);
  double sum = 0;
  for (int shift = 1 - parts; shift < parts; ++shift) {
    const double overlap = std::inner_product(hann.begin() + std::abs(shift), hann.end(), hann.begin(), 0.0);
    sum += overlap * std::exp(-std::abs(lag + static_cast<double>(shift) / parts) / correlation_time);
  }
  return sum;
}

TEST(Aperiodic, HasMeanZeroAndItsVarianceOverTheMeasuredTime) {
  const Signal stimulus = signal_of(aperiodic(20, 10), "dt: 0.001, duration: 100.003, transient: 33.3");
  constexpr int steps = 100'003;
  double mean = 0;
  double variance = 0;
  for (int i = 0; i < steps; ++i) {
    const double value = stimulus.at(33'300.5 + i);
    mean += value / steps;
    variance += value * value / steps;
  }
  EXPECT_NEAR(mean, 0, 1e-7);
  EXPECT_NEAR(variance, 4, 1e-7);
}

TEST(Aperiodic, HasTheExactAutocorrelation) {
  constexpr int per_window = 20;
  constexpr double duration = 40'000;
  for (const double correlation_time : {0.002, 0.2, 1.5}) {
    std::vector<double> s(static_cast<std::size_t>(duration) * per_window);
    signal_of(aperiodic(correlation_time, 1), "dt: 0.05, duration: 40000").waveform->fill(0, s);
    for (const int lag : {1, 5, 10, 20, 60}) {
      const double exact =
          exact_covariance(correlation_time, 1.0 * lag / per_window) / exact_covariance(correlation_time, 0);
      const double measured =
          std::inner_product(s.begin() + lag, s.end(), s.begin(), 0.0) / static_cast<double>(s.size() - lag);
      const double error = std::sqrt((1 - exact * exact) * (0.5 + correlation_time) / duration);  // at least Bartlett's
      EXPECT_NEAR(measured, exact, 4 * error) << correlation_time << " " << lag;
    }
  }
}

TEST(Aperiodic, IsAsLivelyAtBothEndsAsInTheMiddle) {
  constexpr int signals = 600;
  std::array<double, 3> squares{};
  for (int seed = 0; seed < signals; ++seed) {
    const Signal stimulus = signal_of(aperiodic(0.5, 1, seed), "dt: 0.1, duration: 100");
    for (int i = 0; i < 3; ++i) squares[i] += std::pow(stimulus.waveform->at(500 * i), 2) / signals;
  }
  EXPECT_THAT(squares, testing::Each(testing::DoubleNear(1, 4 * std::sqrt(2.0 / signals))));
}

TEST(Aperiodic, DependsOnItsSeedAndNotOnTheStep) {
  const Signal coarse = signal_of(aperiodic(3, 2), "dt: 0.1, duration: 30");
  const Signal fine = signal_of(aperiodic(3, 2), "dt: 0.001, duration: 30");
  for (int step = 0; step <= 300; ++step) EXPECT_NEAR(coarse.at(step), fine.at(100 * step), 1e-12);
  EXPECT_NE(coarse.at(7), signal_of(aperiodic(3, 2, 2), "dt: 0.1, duration: 30").at(7));
}

TEST(Aperiodic, RefusesWhatItCannotResolve) {
  EXPECT_THAT(signal_fault(aperiodic(1, 0.1), "dt: 0.1, duration: 10"), testing::HasSubstr("window: is shorter"));
  EXPECT_THAT(signal_fault(aperiodic(1, 1), "dt: 0.1, duration: 1e9"), testing::HasSubstr("window: is so short"));
  EXPECT_THAT(signal_fault(aperiodic(1e40, 1), "dt: 0.1, duration: 10"), testing::HasSubstr("time: is so long"));
}

TEST(SignalFile, IsReadAsInstrumentsAndPandasAndRWriteIt) {
  for (const auto& [keys, file] : std::vector<std::pair<std::string, std::string>>{
           {"",
            "ATF\t1.0\n2\t2\n\"Comment=1,2\"\n\"Signals=\"\t\"Cmd 0\"\n\"Time (s)\"\t\"Trace "
            "#1\"\n0\t3\n0.5\t5\n1\t4\n"},
           {"column: 'Trace #2'",
            "ATF\t1.0\n0\t3\n\"Time (s)\"\t\"Trace #1 (mV)\"\t\"Trace #2 (mV)\"\n0\t0\t3\n0.5\t0\t5\n1\t0\t4\n"},
           {"", ",0\n0.0,3.0\n0.5,5.0\n1.0,4.0\n"},
           {"", "0,1\n0.0,3.0\n0.5,5.0\n1.0,4.0\n"},
           {"", ",0,1\n0,0.0,3.0\n1,0.5,5.0\n2,1.0,4.0\n"},
           {"", "\"t\" \"x\"\n\"1\" 0 3\n\"2\" 0.5 5\n\"3\" 1 4\n"},
           {"", "% Model: box\n%  t  x\n0 3\n0.5 5\n1 4\n"},
           {"step: 0.5", "3\n5\n4\n"},
           {"step: 0.5", "volts\n\n3\n\n5\n\n4\n\n"},
           {"step: 0.5", "volts\n\n3\n# a pause\n5\n4\n\n"},
           {"step: 0.5", "volts\n3\n5\n4\n"},
           {"step: 0.5", ",0\n0,3\n1,5\n2,4\n"},
           {"step: 0.5", "\"x\"\n\"1\" 3\n\"2\" 5\n\"3\" 4\n"},
           {"step: 0.5, header: true", "0\n3.0\n5.0\n4.0\n"},
           {"step: 0.5, column: b", "a,b\n0,3\n0,5\n0,4\n"},
           {"column: CH2", "ch1,Time,ch2\n9,0,3\n9,0.5,5\n9,1,4\n"},
           {"column: right", ",left,right\n0.0,1,3\n0.5,2,5\n1.0,3,4\n"},
           {"column: right", ",time,left,right\n0,0.0,1,3\n1,0.5,2,5\n2,1.0,3,4\n"},
           {"column: 3", "0 9 3\n0.5 9 5\n1 9 4\n"}}) {
    const Signal stimulus =
        signal_of(fmt::format("{}{}{}", from_file, keys.empty() ? "" : ", ", keys), "dt: 0.25, duration: 1", file);
    EXPECT_EQ((std::array{stimulus.at(0), stimulus.at(1), stimulus.at(4)}), (std::array{3.0, 4.0, 4.0})) << file;
    EXPECT_TRUE(stimulus.warnings.empty()) << file;
  }
}

TEST(SignalFile, WithoutTimesRefusesAMissingRow) {
  for (const auto& [file, place] :
       std::vector<std::pair<std::string, std::string>>{{"v\n1\n\"\"\n3\n4\n", "s.csv:3: a value is missing"},
                                                        {"1\n2\n\n4\n5\n", "s.csv:3: a value is missing"},
                                                        {"v\n\"\"\n2\n3\n4\n", "s.csv:2: a value is missing"},
                                                        {"v\nn/a\n2\n3\n4\n", "s.csv:2: expected a finite number"}}) {
    EXPECT_THAT(signal_fault(from_file + ", step: 1", "dt: 0.25, duration: 1", file), testing::HasSubstr(place));
  }
}

TEST(SignalFile, AsksForTheKeyThatItNeeds) {
  const auto fault = [](const std::string& keys, const std::string& file) {
    return signal_fault(from_file + keys, "dt: 0.25, duration: 1", file);
  };
  EXPECT_THAT(fault("", "3\n5\n"), testing::HasSubstr("stimulus.step"));
  EXPECT_THAT(fault("", "t,a,b\n0,1,2\n1,1,2\n"), testing::HasSubstr("stimulus.column"));
  EXPECT_THAT(fault(", column: c", "t,a,b\n0,1,2\n1,1,2\n"), testing::HasSubstr("they are t, a, b"));
  EXPECT_THAT(fault(", column: a, step: 1", "t,a,b\n0,1,2\n1,1,2\n"), testing::HasSubstr("leave stimulus.step out"));
  EXPECT_EQ(signal_of(from_file + ", step: 1", "dt: 0.25, duration: 1", "0\n3.0\n5.0\n").warnings.at(0).key,
            "stimulus.header");
}

}  // namespace
}  // namespace stochres

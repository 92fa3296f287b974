// Decks run in the test's own process.
#pragma once

#include <gtest/gtest.h>

#include <map>
#include <string>
#include <vector>

#include "core/in_process.hpp"
#include "deck/deck.hpp"
#include "simulate/simulation.hpp"

namespace stochres {

inline Study study_of(const std::string& deck, std::vector<Source::File> files = {}) {
  return restore_study({.resolved = deck, .files = std::move(files)});
}

/// Keeps all rows of each record, one after the other.
struct Tape : Sink {
  void append(std::string_view record, std::span<const double> row) override {
    std::vector<double>& values = records[std::string(record)];
    values.insert(values.end(), row.begin(), row.end());
  }
  std::map<std::string, std::vector<double>> records;
};

struct Outcome {
  TrialTable trials;
  Summary summary;
  Tape tape;             ///< of trial 0
  std::string warnings;  ///< a line "key: message" for each

  const Estimate& operator[](const std::string& output) const { return summary.outputs.at(output).front(); }
};

inline Outcome outcome_of(const Study& study, std::size_t point = 0) {
  const auto experiment = study.experiment(study.coordinates(point));
  Outcome outcome;
  outcome.trials = run_in_process(*experiment, study.trials(), 0, &outcome.tape);
  outcome.summary = experiment->summarise(experiment->schema(), outcome.trials);
  Warnings warnings = experiment->warnings();
  if (outcome.summary.status != Status::diverged)
    std::ranges::copy(experiment->review(outcome.trials, outcome.summary), std::back_inserter(warnings));
  for (const auto& [key, message] : warnings) outcome.warnings.append(key).append(": ").append(message).append("\n");
  return outcome;
}

inline Outcome outcome_of(const std::string& deck) { return outcome_of(study_of(deck)); }

/// Within four standard errors, which must be small enough for that to mean something.
inline void expect_agreement(const Estimate& estimate, double exact, double largest_relative_error) {
  EXPECT_NEAR(estimate.value, exact, 4 * estimate.error);
  EXPECT_LT(estimate.error, largest_relative_error * std::abs(exact));
}

/// The key that building the first point blames, or nothing.
inline std::string refused_key(const std::string& deck) {
  try {
    const Study study = study_of(deck);
    (void)study.experiment(study.coordinates(0));
  } catch (const KeyError& error) {
    return error.key;
  }
  return "";
}

}  // namespace stochres

// The lists of a bifurcation diagram, as its result would hold them.
#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "support/trial_runs.hpp"

namespace stochres {

class DiagramTables {
 public:
  using Numbers = std::vector<double>;
  using Words = std::vector<std::string>;

  /// `continuation` is what stands between the braces of that section.
  DiagramTables(const std::string& system, const std::string& continuation) {
    const Study study = study_of(fmt::format("study: bifurcation\n{}\ncontinuation: {{{}}}", system, continuation));
    schema_ = study.experiment(study.coordinates(0))->schema();
    outcome = outcome_of(study);
    EXPECT_EQ(outcome.summary.status, Status::ok) << system;
  }

  [[nodiscard]] Numbers numbers(const std::string& group, const std::string& column) const {
    const std::vector<Quantity>& all = columns(group);
    const auto found = outcome.tape.records.find(group);
    Numbers values;
    if (found == outcome.tape.records.end()) return values;
    for (std::size_t i = index(group, column); i < found->second.size(); i += all.size())
      values.push_back(found->second[i]);
    return values;
  }

  [[nodiscard]] Words words(const std::string& group, const std::string& column) const {
    Words all;
    for (const double code : numbers(group, column))
      all.push_back(columns(group)[index(group, column)].flags.at(static_cast<std::size_t>(code)));
    return all;
  }

  /// In the rows of one kind.
  [[nodiscard]] Numbers at(const std::string& group, const std::string& kind,
                           const std::string& column = "value") const {
    const Words kinds = words(group, group == "regions" ? "region" : "kind");
    const Numbers all = numbers(group, column);
    Numbers chosen;
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (kinds[i] == kind) chosen.push_back(all[i]);
    }
    return chosen;
  }

  /// Of the orbits at an end of the range.
  [[nodiscard]] Numbers of_orbits_at(double value, const std::string& column) const {
    const Numbers values = numbers("orbits", "value");
    const Numbers all = numbers("orbits", column);
    Numbers chosen;
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (values[i] == value) chosen.push_back(all[i]);
    }
    return chosen;
  }

  /// For each region, the states and the stable ones: "1/1 3/2".
  [[nodiscard]] std::string counts() const {
    const Numbers states = numbers("regions", "states");
    const Numbers stable = numbers("regions", "stable_states");
    std::string text;
    for (std::size_t i = 0; i < states.size(); ++i)
      text += fmt::format("{}{}/{}", i > 0 ? " " : "", states[i], stable[i]);
    return text;
  }

  Outcome outcome;

 private:
  [[nodiscard]] const std::vector<Quantity>& columns(const std::string& group) const {
    return schema_.listings.at(std::ranges::find(schema_.listings, group, &Listing::group) - schema_.listings.begin())
        .columns;
  }
  [[nodiscard]] std::size_t index(const std::string& group, const std::string& column) const {
    const auto found = std::ranges::find(columns(group), column, &Quantity::name);
    if (found == columns(group).end()) throw std::logic_error(group + " has no column " + column);
    return found - columns(group).begin();
  }

  Schema schema_;
};

/// A custom model in x, y, z and w, with the parameter a. A drift may go on with other keys of its variable.
inline std::string flow_of(const std::vector<std::string>& drifts, const std::string& more_parameters = "") {
  std::string text = "model:\n  type: custom\n  parameters: {a: 1, " + more_parameters + "}\n  variables:";
  for (std::size_t i = 0; i < drifts.size(); ++i) text += fmt::format("\n    {}: {{drift: {}}}", "xyzw"[i], drifts[i]);
  return text;
}

inline std::string along_a(double from, double to, const std::string& more = "") {
  return fmt::format("parameter: model.parameters.a, from: {}, to: {}, {}", from, to, more);
}

/// r' = r growth, turning at the rate 1. The growth may hold R, the squared radius.
inline std::string radial_flow(const std::string& growth, const std::string& more_parameters = "") {
  return flow_of({"x*(" + growth + ") - y", "y*(" + growth + ") + x"}, more_parameters) + "\n  let: {R: x^2 + y^2}";
}

inline auto near_all(const std::vector<double>& expected, double tolerance) {
  return testing::Pointwise(testing::DoubleNear(tolerance), expected);
}

}  // namespace stochres

// What is integrated at one point: a network of units under a stimulus.
#pragma once

#include <cstdint>
#include <string>

#include "model/clock.hpp"
#include "model/network/network.hpp"
#include "model/stimulus/stimulus.hpp"
#include "model/units/model.hpp"

namespace stochres {

struct System {
  /// Throws KeyError for settings that do not go together.
  explicit System(const Settings& settings);

  [[nodiscard]] const Quantity& first_variable() const { return type->variables.front(); }
  /// Empty for a dimensionless model.
  [[nodiscard]] std::string frequency_unit() const { return type->time_unit.empty() ? "" : "1/" + type->time_unit; }
  /// Of one step of one trial, in steps of one FitzHugh-Nagumo unit.
  [[nodiscard]] double step_cost() const { return static_cast<double>(network.units) * model.cost + network.edges; }
  [[nodiscard]] UnitList in_trial(const UnitChoice& units, std::size_t trial) const {
    return units.in_trial(network, seed, trial);
  }

  const ModelType* type;
  Clock clock;
  Model model;
  Network network;
  Stimulus stimulus;
  std::vector<double> parameters;  ///< for the expressions of measures; see ModelType::names
  std::vector<Value> initial;      ///< for each variable: a number, or a range to draw from
  std::uint64_t seed;              ///< of all that is drawn for a trial
  std::uint32_t first_revision;    ///< as in Settings
};

/// What the trials of a batch agree in. The integrator reads all else from each trial's own System.
///
/// Each signature_of() binds all members of its part by name. A new member thus does not compile until its author has
/// decided between the two.
struct BatchSignature {
  Clock clock;
  ModelSignature model;
  NetworkSignature network;
  StimulusSignature stimulus;

  void archive(Archive& io) {
    auto& [dt, transient, end] = clock;
    io(dt, transient, end, model, network, stimulus);
  }
};
BatchSignature signature_of(const System& system);

}  // namespace stochres

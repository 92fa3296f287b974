// The stationary states of an ensemble, as one key of the deck varies.
#pragma once

#include <string>

#include "moments/curve.hpp"
#include "moments/ensemble.hpp"
#include "moments/gauge.hpp"

namespace stochres {

class StationaryCurve : public Curve {
 public:
  /// Reads the section `continuation`. Throws KeyError for settings that do not go together.
  explicit StationaryCurve(Settings settings);

  void residual(const Vector& u, std::span<double> results) override;
  void state_jacobian(const Vector& u, std::span<double> matrix) override;
  /// A difference, since a model makes its constants from its keys in plain numbers. No solution depends on it.
  void parameter_slope(const Vector& u, std::span<double> results) override;
  [[nodiscard]] Vector strides(const Vector& u) const override;

  /// At a value within the range; valid until the next call. Without noise anywhere, it has the means alone.
  const Ensemble& ensemble(double value);
  [[nodiscard]] const Gauge& gauge() const { return gauge_; }
  [[nodiscard]] const Settings& settings() const { return settings_; }

  [[nodiscard]] double from() const { return from_; }
  /// Signed, toward `to`.
  [[nodiscard]] double step() const { return step_; }
  [[nodiscard]] std::size_t steps() const { return settings_["continuation"].count("steps"); }

 private:
  Settings settings_;
  std::string key_;
  double from_;
  double step_;
  double value_;
  Ensemble ensemble_;
  Gauge gauge_;
  Vector shifted_;
};

}  // namespace stochres

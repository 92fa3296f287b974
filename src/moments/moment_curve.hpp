// The stationary states of an ensemble, as one key of the deck varies.
#pragma once

#include <string>

#include "continuation/stationary_curve.hpp"
#include "moments/ensemble.hpp"
#include "moments/state_scale.hpp"

namespace stochres {

class MomentCurve : public StationaryCurve {
 public:
  /// Reads the section `continuation`. Throws KeyError for settings that do not go together.
  explicit MomentCurve(Settings settings);

  void residual(const Vector& u, std::span<double> results) override;
  void state_jacobian(const Vector& u, std::span<double> matrix) override;
  /// A difference, since a model makes its constants from its keys in plain numbers. No solution depends on it.
  void parameter_slope(const Vector& u, std::span<double> results) override;
  [[nodiscard]] Vector strides(const Vector& u) const override;
  std::optional<Modes> modes(const Vector& u) override { return ensemble(u.back()).modes(u); }
  [[nodiscard]] bool is_physical(const Vector& u) const override { return scale_.is_physical(u); }
  [[nodiscard]] bool is_remote(const Vector& u) const override { return scale_.is_remote(u); }
  void drop_rounding(Vector& u) const override { scale_.drop_rounding(u); }

  /// At a value within the range; valid until the next call. Without noise anywhere, it has the means alone.
  const Ensemble& ensemble(double value);
  [[nodiscard]] const StateScale& scale() const { return scale_; }
  [[nodiscard]] const Settings& settings() const { return settings_; }

 private:
  Settings settings_;
  std::string key_;
  double value_;
  Ensemble ensemble_;
  StateScale scale_;
  Vector shifted_;
};

}  // namespace stochres

// The moment equations of an ensemble, as one or two keys of the deck vary.
#pragma once

#include <string>

#include "continuation/ode.hpp"
#include "moments/ensemble.hpp"
#include "moments/state_scale.hpp"

namespace stochres {

/// Of the section `continuation` or `continuation.second`. Throws KeyError.
Range range_of(const Options& section, std::size_t steps);

class MomentOde : public Ode {
 public:
  /// Reads the section `continuation`. Throws KeyError for settings that do not go together. With `varies_second`, the
  /// key of `continuation.second` may leave its value too.
  MomentOde(Settings settings, bool varies_second);

  /// Fits the scale of the states to the equations. It needs PETSc, and must precede any continuation.
  void calibrate();

  void residual(const Vector& u, std::span<double> results) override;
  void state_jacobian(const Vector& u, std::span<double> matrix) override;
  [[nodiscard]] std::size_t size() const override { return ensemble_.layout().size(); }
  void state_strides(std::span<const double> state, std::span<double> strides) const override {
    scale_.strides(state, strides);
  }
  Vector initial_point(double parameter) override;
  std::optional<Vector> main_point(double parameter) override;
  std::vector<Vector> points_around(const Vector& guess) override;
  /// Where the noise sets in.
  bool is_singular_at(double parameter) override;
  void set_second(double parameter) override;
  std::optional<Modes> modes(const Vector& u) override { return equations(u.back()).modes(u); }
  /// Those that take the units apart, where there are no covariances to hold them.
  [[nodiscard]] bool has_transverse_modes() const override;
  void transverse_jacobian(const Vector& u, std::span<double> matrix) override;
  [[nodiscard]] bool is_physical(std::span<const double> state, double error) const override {
    return scale_.is_physical(state, error);
  }
  [[nodiscard]] bool is_remote(std::span<const double> state) const override { return scale_.is_remote(state); }
  void drop_rounding(Vector& u) const override { scale_.drop_rounding(u); }
  [[nodiscard]] Vector observe(std::span<const double> state) const override { return ensemble_.moments(state); }

  /// At a coordinate of the parameter; valid until the next call. Without noise anywhere, it has the means alone.
  const Ensemble& ensemble(double parameter);
  [[nodiscard]] const Settings& settings() const { return settings_; }

  std::optional<Range> second;

 private:
  struct Key {
    std::string name;
    double coordinate = undefined;
  };

  /// The ensemble, but its model() may be out of date.
  const Ensemble& equations(double parameter);
  void assign(const std::string& key, double value);
  [[nodiscard]] bool has_noise_anywhere();
  void check_angles();
  /// To means with their parameters, spread over the range.
  void fit_scale(const std::vector<Vector>& points);
  /// How far the noise spreads the units. Linear equations have no other length.
  double noise_length(Vector means);

  Settings settings_;
  Key first_;
  Key second_;
  Ensemble ensemble_;
  StateScale scale_;
  bool is_model_current_ = true;
};

}  // namespace stochres

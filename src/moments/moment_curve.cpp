#include "moments/moment_curve.hpp"

#include "core/error.hpp"

namespace stochres {
namespace {

/// Nobody needs the states of impossible variance in detail.
constexpr double unphysical_steps = 5;
constexpr double difference_step = 1e-8;

Settings at_start(Settings settings) {
  const Options& continuation = settings["continuation"];
  if (continuation("from") == continuation("to")) continuation.refuse("to", "must differ from continuation.from");
  if (settings["stimulus"].type().name != "constant") {
    throw KeyError("stimulus.type", "stationary states need the stimulus constant");
  }
  settings.value(continuation.word("parameter")) = {.number = continuation("from")};
  return settings;
}

}  // namespace

MomentCurve::MomentCurve(Settings settings)
    : StationaryCurve(settings["continuation"]("from"), settings["continuation"]("to"),
                      settings["continuation"].count("steps")),
      settings_(at_start(std::move(settings))),
      key_(settings_["continuation"].word("parameter")),
      value_(from()),
      ensemble_(settings_),
      scale_(ensemble_.layout(), ensemble_.rest()) {
  if (ensemble_.reads_time()) throw KeyError("model.type", "equations that read t have no stationary states");
  ensemble_.drive(settings_["stimulus"]("amplitude"));
  bool is_noisy = false;
  for (const double value : {low, high, (low + high) / 2}) is_noisy = ensemble(value).is_noisy() || is_noisy;
  if (!is_noisy) ensemble_ = ensemble_.means_only();
  scale_ = StateScale(ensemble_.layout(), ensemble(from()).rest());
}

const Ensemble& MomentCurve::ensemble(double value) {
  if (value == value_) return ensemble_;
  value_ = value;
  if (key_.starts_with("stimulus")) {
    ensemble_.drive(value);
    return ensemble_;
  }
  settings_.value(key_).number = value;
  if (key_.starts_with("network")) {
    ensemble_.update_network(settings_);
  } else {
    ensemble_.update_model(settings_);
  }
  return ensemble_;
}

// Beyond the range a model may not exist.
void MomentCurve::residual(const Vector& u, std::span<double> results) {
  if (u.back() >= low && u.back() <= high) {
    ensemble(u.back()).rates(u, results);
  } else {
    std::ranges::fill(results, undefined);
  }
}

void MomentCurve::state_jacobian(const Vector& u, std::span<double> matrix) {
  ensemble(std::clamp(u.back(), low, high)).jacobian(u, matrix);
}

void MomentCurve::parameter_slope(const Vector& u, std::span<double> results) {
  const double value = std::clamp(u.back(), low, high);
  const double size = std::min(difference_step * std::max(std::abs(value), high - low), (high - low) / 2);
  const double near = value + (value < (low + high) / 2 ? size : -size);
  shifted_.resize(results.size());
  ensemble(value).rates(u, results);
  ensemble(near).rates(u, shifted_);
  for (std::size_t i = 0; i < results.size(); ++i) results[i] = (shifted_[i] - results[i]) / (near - value);
}

Vector MomentCurve::strides(const Vector& u) const {
  Vector strides = scale_.strides(u);
  strides.push_back(std::abs(step()) * (scale_.is_physical(u) ? 1 : unphysical_steps));
  return strides;
}

}  // namespace stochres

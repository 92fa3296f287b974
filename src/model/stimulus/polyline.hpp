// A waveform that is given by samples.
#pragma once

#include <memory>
#include <vector>

#include "model/stimulus/stimulus.hpp"
#include "tables/signal_file.hpp"

namespace stochres {

/// Linear between the samples, and constant beyond them.
class Polyline : public Waveform {
 public:
  Polyline(std::shared_ptr<const SignalSamples> samples, double dt) : samples_(std::move(samples)), dt_(dt) {}

  [[nodiscard]] double at(double step) const override;
  void fill(Step first, std::span<double> values) const override;
  [[nodiscard]] bool has_detail_within_a_step() const override;
  [[nodiscard]] std::size_t bytes() const override { return 2 * samples_->values.size() * sizeof(double); }
  [[nodiscard]] Bytes identity() const override {
    return to_bytes(std::string("polyline"), reinterpret_cast<std::uintptr_t>(samples_.get()), dt_);
  }

 private:
  void sample(double first, std::span<double> values) const;

  std::shared_ptr<const SignalSamples> samples_;
  double dt_;
};

}  // namespace stochres

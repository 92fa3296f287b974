// TrialStore without a simulation: each trial is a known curve plus noise, of which the points share a part.
#pragma once

#include <cmath>
#include <functional>

#include "adaptive/sampler.hpp"
#include "core/hash.hpp"
#include "core/random.hpp"
#include "deck/decks.hpp"

namespace stochres {

class Landscape : public TrialStore {
 public:
  using Curve = std::function<double(const Coordinates&)>;

  /// The outputs are `rate`, the curve, and `other`, the first coordinate. A trial scatters by `noise`.
  Landscape(Curve curve, double noise, std::uint64_t seed = 1) : curve_(std::move(curve)), noise_(noise), seed_(seed) {}

  [[nodiscard]] std::unique_ptr<Experiment> experiment(const Coordinates& /*coordinates*/) const override {
    return std::make_unique<Means>();
  }
  [[nodiscard]] bool holds(const TrialRequest& /*request*/) const override { return true; }
  void read(const Coordinates& coordinates, TrialTable& trials) const override {
    Random own(Purpose::noise, seed_, hash64(to_bytes(coordinates)));
    Random shared(Purpose::signal, seed_);
    const double phase = std::log(coordinates.front());
    for (std::size_t trial = 0; trial < trials.size(); ++trial) {
      const double cosine = shared.normal() * std::cos(phase);
      const double common = cosine + shared.normal() * std::sin(phase);
      const TrialRow row(trials, trial);
      row.set("rate", curve_(coordinates) + noise_ * (0.8 * common + 0.6 * own.normal()));
      row.set("other", coordinates.front());
      row.set_status(Status::ok);
    }
  }

  /// The first line of a study, to its end.
  [[nodiscard]] LineOutcome explore(Study study) const {
    study.settings.value("seed").number = static_cast<double>(seed_);
    AdaptiveSampler sampler(study, 0);
    sampler.catch_up(*this);
    return sampler.outcome();
  }

 private:
  struct Means : Experiment {
    [[nodiscard]] Schema schema() const override {
      Schema schema;
      schema.add_mean({"rate"});
      schema.add_mean({"other"});
      return schema;
    }
    [[nodiscard]] Extent extent() const override { return {}; }
    [[nodiscard]] Workload workload() const override { return {}; }
    [[nodiscard]] std::unique_ptr<TrialBatch> start(std::vector<Trial> /*trials*/) const override { return nullptr; }
  };

  Curve curve_;
  double noise_;
  std::uint64_t seed_;
};

/// The skewed peak of stochastic resonance, of height 1 at x = 1.
inline double resonance(double x) { return std::exp(1 - 1 / x) / x; }

}  // namespace stochres

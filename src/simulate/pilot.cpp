#include "simulate/pilot.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numbers>

namespace stochres {
namespace {

/// In unit-steps of the cheapest model. A pilot can be neither stopped nor resumed, so it must stay well below a
/// second.
constexpr double most_work = 2.5e8;
constexpr Step least_steps = 1 << 14;
constexpr Step samples = 1024;

class RangeObserver : public Observer {
 public:
  RangeObserver(Sampling sampling, std::span<Bounds> ranges) : sampling_(sampling), ranges_(ranges) {}

  [[nodiscard]] Step next_sample(Step step) const override { return sampling_.next(step); }
  void sample(Step /*step*/, const Snapshot& state) override {
    for (std::size_t i = 0; i < ranges_.size(); ++i) {
      for (std::size_t unit = 0; unit < state.probed.units; ++unit) {
        const double value = state.probed(i, unit);
        if (std::isfinite(value)) ranges_[i] = {std::min(ranges_[i].low, value), std::max(ranges_[i].high, value)};
      }
    }
  }
  void finish(TrialRow /*row*/) override {}
  void archive(Archive& /*io*/) override {}

 private:
  Sampling sampling_;
  std::span<Bounds> ranges_;
};

/// It has the units and the probe of another measure, and all its trials widen the same ranges.
class Pilot : public Measure {
 public:
  Pilot(const Measure& measure, Sampling sampling, std::span<Bounds> ranges)
      : Measure(measure), sampling_(sampling), ranges_(ranges) {}

  void declare(Schema& /*schema*/) const override {}
  std::unique_ptr<Observer> observe(std::size_t /*trial*/, Sink* /*sink*/) const override {
    return std::make_unique<RangeObserver>(sampling_, ranges_);
  }

 private:
  Sampling sampling_;
  std::span<Bounds> ranges_;
};

/// The measured steps after which the stimulus has covered nine tenths of its range.
Step steps_for_stimulus(const System& system) {
  constexpr int looks = 4096;
  const Clock& clock = system.clock;
  const auto step_of = [&](int look) {
    // The golden section keeps the looks out of step with a period.
    const double share = (look + std::fmod(look * std::numbers::phi, 1.0)) / looks;
    return std::ceil(share * static_cast<double>(clock.end - clock.transient));
  };
  std::vector<double> widths;
  Bounds seen{infinity, -infinity};
  for (int look = 0; look < looks; ++look) {
    const double value = system.stimulus.at(static_cast<double>(clock.transient) + step_of(look));
    seen = {std::min(seen.low, value), std::max(seen.high, value)};
    widths.push_back(seen.high - seen.low);
  }
  const auto enough = std::ranges::lower_bound(widths, 0.9 * widths.back()) - widths.begin();
  return static_cast<Step>(step_of(static_cast<int>(enough)));
}

std::vector<Bounds> run_pilot(const Simulation& simulation, const Measure& measure) {
  const System& system = simulation.system();
  const Clock& clock = system.clock;
  const std::size_t trials = std::bit_floor(std::clamp<std::size_t>(64 / system.network.units, 1, 8));
  // Twice as long as the stimulus needs, so that the units have time to answer it.
  const Step wanted = std::max({least_steps, (clock.end - clock.transient) / 16, 2 * steps_for_stimulus(system)});
  const auto affordable = static_cast<Step>(most_work / (system.step_cost() * static_cast<double>(trials) + 20)) + 1;
  const Step end = std::min({clock.end, clock.transient + wanted, affordable});
  const Step first = end > clock.transient ? clock.transient : end / 2;

  std::vector<Bounds> ranges(measure.probe()->outputs.size(), {infinity, -infinity});
  const Step interval = (end - first) / samples + 1;
  const Sampling sampling{first + interval, interval, true};
  simulation.run_under(std::make_unique<Pilot>(measure, sampling, ranges), trials, end);
  return ranges;
}

}  // namespace

std::vector<Bounds> pilot_ranges(const Simulation& simulation, const Measure& measure, std::uint64_t key) {
  constexpr std::size_t most_known = 1 << 14;
  static std::map<std::uint64_t, std::vector<Bounds>> known;
  if (const auto found = known.find(key); found != known.end()) return found->second;
  if (known.size() == most_known) known.clear();
  return known[key] = run_pilot(simulation, measure);
}

}  // namespace stochres

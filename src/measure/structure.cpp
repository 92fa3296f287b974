// The structure function of a lattice, averaged over shells of the wave number.
#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "measure/fourier.hpp"
#include "measure/measure.hpp"
#include "measure/observable.hpp"
#include "measure/sampling.hpp"

namespace stochres {
namespace {

/// Shell s holds the wave vectors whose length rounds to s + 1 times the least. The last ends at that of the axes.
struct Shells {
  explicit Shells(const Lattice& lattice) : sizes(lattice.side / 2) {
    const std::size_t side = lattice.side;
    const std::size_t half = side / 2 + 1;
    for (std::size_t index = 0; index < lattice.units() / side * half; ++index) {
      const std::size_t first = index % half;
      std::size_t square = first * first;
      for (std::size_t rest = index / half; rest > 0; rest /= side) {
        const std::size_t along = std::min(rest % side, side - rest % side);
        square += along * along;
      }
      const auto length = static_cast<std::size_t>(std::lround(std::sqrt(static_cast<double>(square))));
      if (length == 0 || length > sizes.size()) continue;
      members.push_back({static_cast<std::uint32_t>(index), static_cast<std::uint32_t>(length - 1),
                         first == 0 || 2 * first == side ? 1.0 : 2.0});
      sizes[length - 1] += members.back().weight;
    }
  }

  std::vector<Edge>
      members;  ///< from a place in the periodogram to its shell; it weighs 2 if it stands for its mirror too
  std::vector<double> sizes;
};

class StructureObserver : public Observer {
 public:
  StructureObserver(const System& system, Sampling sampling, const Shells& shells)
      : system_(system), sampling_(sampling), shells_(shells), sums_(shells.sizes.size()) {}

  [[nodiscard]] Step next_sample(Step step) const override { return sampling_.next(step); }

  void sample(Step /*step*/, const Snapshot& state) override {
    static std::vector<double> field;
    field.resize(system_.network.units);
    for (std::size_t unit = 0; unit < field.size(); ++unit) field[unit] = state.probed(0, unit);
    const Lattice& lattice = system_.network.lattice;
    const std::span<const double> power = lattice_periodogram(field, lattice.side, lattice.dimensions);
    for (const auto& [index, shell, weight] : shells_.members) sums_[shell] += weight * power[index];
  }

  void finish(TrialRow row) override {
    const auto terms = static_cast<double>(sampling_.count(system_.clock) * system_.network.units);
    const std::span<double> structure = row.values("structure");
    for (std::size_t shell = 0; shell < sums_.size(); ++shell)
      structure[shell] = sums_[shell] / (terms * shells_.sizes[shell]);
  }

  void archive(Archive& io) override { io(sums_); }

 private:
  const System& system_;
  Sampling sampling_;
  const Shells& shells_;
  std::vector<double> sums_;
};

/// The highest shell. Its place, in shells, is refined by a parabola through it and its neighbours.
struct Peak {
  explicit Peak(std::span<const double> curve)
      : shell(static_cast<std::size_t>(std::ranges::max_element(curve) - curve.begin())),
        place(static_cast<double>(shell)) {
    if (shell == 0 || shell + 1 == curve.size()) return;
    place += (curve[shell - 1] - curve[shell + 1]) / (2 * (curve[shell - 1] - 2 * curve[shell] + curve[shell + 1]));
  }

  std::size_t shell;
  double place;
};

/// In shells: half the way past its neighbours to the farthest shell that the errors cannot tell from the highest. It
/// is undefined if an end of the curve is among those, since the peak may then lie anywhere beyond.
double ambiguity_of(std::span<const Estimate> curve, std::size_t highest) {
  double farthest = 1;
  for (std::size_t shell = 0; shell < curve.size(); ++shell) {
    if (curve[highest].value - curve[shell].value > 2 * std::hypot(curve[highest].error, curve[shell].error)) continue;
    if (shell == 0 || shell + 1 == curve.size()) return undefined;
    farthest = std::max(farthest, std::abs(static_cast<double>(shell) - static_cast<double>(highest)));
  }
  return (farthest - 1) / 2;
}

class Structure : public Measure {
 public:
  Structure(const Options& options, const System& system)
      : Measure(options, system), of_(options, "of", system), sampling_(options, system, {{&of_.value, 1}}) {
    if (system.network.lattice.side < 2)
      options.refuse("", "needs a lattice, a ring or a chain, with two units or more along an axis");
    if (!units().is_all()) options.refuse("units", "must be all, since a wave runs through the whole lattice");
    set_probe({of_.value});
  }

  void declare(Schema& schema) const override {
    const std::string unit = unit_power(of_.unit, 2);
    schema.dimensions.push_back({"k", "wave number, in radians per lattice spacing"});
    schema.add_mean({"structure", "structure function of " + of_.text, unit, "k"});
    schema.outputs.push_back({"k_peak", "wave number of the largest structure"});
    schema.outputs.push_back({"structure_peak", "largest structure", unit});
  }

  void span(Extent& extent) const override { extent["k"] = {least_k(), least_k(), system().network.lattice.side / 2}; }

  /// The field, and the transform's input and output; and the shells.
  void weigh(Workload& workload) const override {
    const auto bytes = static_cast<double>(system().network.units * sizeof(double));
    workload.shared_bytes += 5 * bytes;
    workload.point_bytes += 2 * bytes;
  }

  [[nodiscard]] Step sample_interval() const override { return sampling_.steps().interval; }
  std::unique_ptr<Observer> observe(std::size_t /*trial*/, Sink* /*sink*/) const override {
    if (!shells_) shells_.emplace(system().network.lattice);
    return std::make_unique<StructureObserver>(system(), sampling_.steps(), *shells_);
  }

  /// Of the mean over the trials, since each trial's own peak is biased upward.
  void reduce(Fields trials, Summary& summary) const override {
    const Field& field = trials["structure"];
    const std::size_t count = trials.size();
    std::vector<double> mean(field.width);
    std::vector<Estimate> curve(field.width);
    for (std::size_t shell = 0; shell < mean.size(); ++shell)
      mean[shell] = (curve[shell] = mean_of(field.column(shell))).value;
    if (!std::ranges::all_of(mean, [](double x) { return std::isfinite(x); })) return;
    const Peak peak(mean);
    summary.outputs["structure_peak"] = {curve[peak.shell]};
    if (!(mean[peak.shell] > 0)) return;
    std::vector<double> places;
    std::vector<double> others(mean.size());
    for (std::size_t trial = 0; count > 1 && trial < count; ++trial) {
      const std::span<const double> own = field.row(trial);
      for (std::size_t shell = 0; shell < mean.size(); ++shell)
        others[shell] = static_cast<double>(count) * mean[shell] - own[shell];
      places.push_back(Peak(others).place);
    }
    const double ambiguity = ambiguity_of(curve, peak.shell);
    const double error = std::isnan(ambiguity) ? undefined : std::hypot(jackknife_error(places), ambiguity);
    summary.outputs["k_peak"] = {{least_k() * (peak.place + 1), least_k() * error, count}};
  }

  void warn(Warnings& warnings) const override {
    sampling_.warn(warnings);
    of_.warn_of_angle(warnings);
  }

  void review(ConstFields trials, const Summary& /*summary*/, Warnings& warnings) const override {
    sampling_.review(warnings);
    of_.warn_of_gaps(trials["structure"], warnings);
  }

 private:
  [[nodiscard]] double least_k() const {
    return 2 * std::numbers::pi / static_cast<double>(system().network.lattice.side);
  }

  Observable of_;
  MeanSampling sampling_;
  mutable std::optional<Shells> shells_;  ///< made for the first trial
};

}  // namespace

MeasureType structure_type() {
  return {{"structure",
           "The spatial spectrum of a lattice, a ring or a chain",
           "structure = mean of |sum over j of x_j exp(-i k r_j)|^2 / N, over time and over the wave vectors of one "
           "length\n"
           "k_peak, structure_peak = the place and the height of its largest value; k = 0 is left out",
           {Observable::option("the x of the formula"), MeanSampling::option(), measured_units_option()}},
          make_measure<Structure>};
}

}  // namespace stochres

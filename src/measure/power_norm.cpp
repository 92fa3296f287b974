// Collins, Chow, Capela and Imhoff, Eqs. 1-2.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/limits.hpp"
#include "measure/bias.hpp"
#include "measure/measure.hpp"
#include "measure/signal_cells.hpp"
#include "measure/smoothed_train.hpp"

namespace stochres {
namespace {

/// For each lag, it sums over the stretch where S(t) and R(t + lag) overlap.
class PowerNormObserver : public Observer {
 public:
  PowerNormObserver(const Clock& clock, SignalCells& cells, std::size_t lags)
      : clock_(clock), cells_(cells), rates_(lags), squares_(lags), products_(lags) {}

  void event(std::size_t /*unit*/, Step step) override {
    const double time = (static_cast<double>(step - clock_.transient) - 0.5) * cells_.nodes_per_step();
    train_.add(time, [&](std::size_t node, double sum) { add(node, sum); });
  }

  void finish(TrialRow row) override {
    train_.finish(cells_.size(), [&](std::size_t node, double sum) { add(node, sum); });
    const std::span<double> covariances = row.values("C0_by_lag");
    const std::span<double> correlations = row.values("C1_by_lag");
    const double whole_variance = cells_.deviation() * cells_.deviation();
    SignalCells::Cell tail;  // the end of S, which a lag leaves without a partner
    cells_.load(cells_.size() - products_.size(), cells_.size() - 1);
    for (std::size_t lag = 0; lag < products_.size(); ++lag) {
      const double overlap = 1 - tail.share;
      const double signal = -tail.signal / overlap;
      const double rate = rates_[lag] / overlap;
      const double variance = (whole_variance - tail.squares) / overlap - signal * signal;
      const double of_signal =
          lag == 0 ? cells_.deviation() : (variance > 1e-12 * whole_variance ? std::sqrt(variance) : 0);
      const double deviations = of_signal * std::sqrt(squares_[lag] / overlap - rate * rate);
      covariances[lag] = products_[lag] / overlap - signal * rate;
      correlations[lag] = rate == 0 ? 0 : deviations > 0 ? covariances[lag] / deviations : undefined;
      const SignalCells::Cell& last = cells_[cells_.size() - 1 - lag];
      tail = {tail.share + last.share, tail.signal + last.signal, tail.squares + last.squares};
    }
    row.set("C0", covariances[0]);
    row.set("C1", correlations[0]);
    if (rates_[0] > 0) row.set("lag", 0);
  }

  void archive(Archive& io) override {
    io(train_, rates_[0], squares_[0], products_);
    if (products_.size() > 1) io(rates_, squares_);
  }

 private:
  void add(std::size_t node, double window_sum) {
    const std::size_t lags = std::min(products_.size(), node + 1);
    cells_.load(node + 1 - lags, node);
    const double rate = window_sum * cells_[node].gain;
    for (std::size_t lag = 0; lag < lags; ++lag) {
      const SignalCells::Cell& cell = cells_[node - lag];
      rates_[lag] += cell.share * rate;
      squares_[lag] += cell.share * rate * rate;
      products_[lag] += cell.signal * rate;
    }
  }

  const Clock& clock_;
  SignalCells& cells_;
  SmoothedTrain train_;
  std::vector<double> rates_;
  std::vector<double> squares_;
  std::vector<double> products_;
};

Grid lags_of(const Options& options) {
  const double spacing = options("window") / SmoothedTrain::nodes;
  return {0, spacing,
          1 + static_cast<std::size_t>(std::min(limits::bins, tolerant_floor(options("max_lag") / spacing)))};
}

class PowerNorm : public Measure {
 public:
  PowerNorm(const Options& options, const System& system)
      : Measure(options, system), window_(options("window")), lags_(lags_of(options)) {
    require_events(options, system);
    const double duration = system.clock.duration();
    if (window_ > duration) options.refuse("window", fmt::format("is longer than the duration, {:g}", duration));
    if (system.clock.steps(lags_.step) < 1) {
      options.refuse("window", fmt::format("must span at least {} steps", SmoothedTrain::nodes));
    }
    if (options("max_lag") > duration / 2) options.refuse("max_lag", "is longer than half the duration");
    if (static_cast<double>(lags_.size) > limits::bins)
      options.refuse("max_lag", fmt::format("gives more lags than the limit of {:g}", limits::bins));
  }

  void declare(Schema& schema) const override {
    const std::string& time_unit = system().type->time_unit;
    schema.dimensions.push_back({"lags", "lag", time_unit});
    for (const Quantity& norm :
         {Quantity{"C0", time_unit.empty() ? "power norm" : "power norm, in units of S per " + time_unit},
          Quantity{"C1", "normalised power norm"}}) {
      schema.add_mean(norm);
      schema.fields.push_back({norm.name + "_by_lag", norm.meaning, "", "lags"});
    }
    schema.add_mean({"lag", "lag of the largest power norm", time_unit});
  }

  void span(Extent& extent) const override { extent["lags"] = lags_; }

  void weigh(Workload& workload) const override {
    workload.bytes += static_cast<double>(3 * lags_.size * sizeof(double));
    workload.point_bytes += static_cast<double>(SignalCells::most_bytes(lags_.size));
  }

  std::unique_ptr<Observer> observe(std::size_t /*trial*/, Sink* /*sink*/) const override {
    if (!cells_) cells_.emplace(system(), units().count(), window_, lags_.size);
    return std::make_unique<PowerNormObserver>(system().clock, *cells_, lags_.size);
  }

  void reduce(Fields trials, Summary& summary) const override {
    if (lags_.size == 1) {  // release 1 stored no values by lag
      for (const std::string name : {"C0", "C1"}) trials[name + "_by_lag"].values = trials[name].values;
      return;
    }
    const BestColumn best(trials["C0_by_lag"], lags_.size, system().network.groups());
    for (const std::string name : {"C0", "C1"}) trials[name].values = trials[name + "_by_lag"].column(best.index());
    const double lag = best.is_tie() ? undefined : lags_.at(best.index());
    std::ranges::fill(trials["lag"].values, lag);
    summary.outputs["lag"] = {best.is_tie() ? Estimate{}
                                            : Estimate{lag, lags_.step * best.index_error(), trials.size()}};
  }

  [[nodiscard]] std::optional<bool> suits_barrier() const override { return true; }

  void warn(Warnings& warnings) const override {
    if (system().type->name != "double-well" || system().model.drives_barrier) return;
    warnings.push_back({path(),
                        "counts the hops both ways, whose rate under an additive drive is the same for S and -S, so "
                        "the rate hardly follows the signal; take model.drive: barrier"});
  }

  void review(ConstFields trials, const Summary& summary, Warnings& warnings) const override {
    if (lags_.size == 1) return;
    const BestColumn best(trials["C0_by_lag"], lags_.size, system().network.groups());
    const double bias = best.selection_bias(trials["C1_by_lag"]);
    if (trials.size() == 1 && !best.is_tie()) {
      warnings.push_back(
          {path() + ".max_lag",
           "the lag is chosen from one trial, whose noise inflates C0 and C1 by an unknown amount; take more trials"});
    } else if (bias_matters(bias, estimate_of(summary, "C1"))) {
      warnings.push_back(
          {path() + ".max_lag", fmt::format("several lags are equally good within the noise, and choosing the best may "
                                            "inflate C1 by {:.2g}, and C0 with it; take a shorter max_lag",
                                            bias)});
    }
  }

 private:
  double window_;
  Grid lags_;
  mutable std::optional<SignalCells> cells_;  ///< made for the first trial: checking a deck must not cost a pass over S
};

}  // namespace

MeasureType power_norm_type() {
  MeasureType type{
      {"power_norm",
       "How well the event rate follows the signal, periodic or not",
       "R(t) = the events, averaged over the units and smoothed by the part of a Hann window within the record\n"
       "C0 = the covariance of S(t) and R(t + lag) over the stretch where they overlap (Collins et al., Eq. 1)\n"
       "C1 = C0 / (std S std R) over that stretch, and 0 without events (Eq. 2)\n"
       "lag = the one at which the mean of C0 over the trials is largest",
       {Option::number("window", undefined, "full width of the window", positive).required(),
        Option::number("max_lag", 0, "lags from 0 to this are tried, in steps of window / 32", non_negative),
        measured_units_option()}},
      make_measure<PowerNorm>};
  type.correction = [](const Options& options, const Settings& settings) -> std::optional<Correction> {
    if (lags_of(options).size == 1 || settings[""].word("study") != "simulate") return {};
    return Correction{options.path_of("max_lag"),
                      "took each trial's own best lag and did not centre the overlap, so that C0 and C1 are too large"};
  };
  return type;
}

}  // namespace stochres

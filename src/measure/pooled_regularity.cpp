// `regularity` from the intervals of all trials and units together.
//
// A record of T steps has room for an interval of x steps in T - x places. With the weight 1 / (T - x), the intervals
// that it holds therefore have the distribution of a stationary train, up to the length T.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <utility>

#include "measure/measure.hpp"

namespace stochres {
namespace {

/// The number of intervals, and the sums of their weights times x^0, x^1 and x^2, with x in steps.
using Sums = std::array<double, 4>;

/// Of single units, of their intervals up to half the record, and of the mean over the units.
constexpr std::array sum_fields{"interval_sums", "short_interval_sums", "mean_interval_sums"};

double pooled_mean(const Sums& sums) { return sums[0] >= 3 ? sums[2] / sums[1] : undefined; }

double pooled_variation(const Sums& sums) {
  const double square = sums[3] / sums[2] / pooled_mean(sums) - 1;
  return square < 1e-12 ? 0 : std::sqrt(square * sums[0] / (sums[0] - 1));  // equal intervals leave a rounding error
}

double pooled_regularity(const Sums& sums) {
  return pooled_variation(sums) > 0 ? 1 / pooled_variation(sums) : undefined;
}

class PooledObserver : public Observer {
 public:
  PooledObserver(const System& system, std::size_t units)
      : length_(static_cast<double>(system.clock.end - system.clock.transient)), last_(units + 1, -1) {}

  void event(std::size_t unit, Step step) override {
    const double interval = close(unit, step);
    add(sums_[0], interval);
    if (interval <= length_ / 2) add(sums_[1], interval);
  }
  void mean_event(Step step) override { add(sums_[2], close(last_.size() - 1, step)); }

  void finish(TrialRow row) override {
    for (std::size_t i = 0; i < sums_.size(); ++i) std::ranges::copy(sums_[i], row.values(sum_fields[i]).begin());
  }

  void archive(Archive& io) override { io(last_, sums_); }

 private:
  /// The interval that an event ends; undefined for the first.
  double close(std::size_t train, Step step) {
    const Step before = std::exchange(last_[train], step);
    return before < 0 ? undefined : static_cast<double>(step - before);
  }

  void add(Sums& sums, double interval) const {
    if (std::isnan(interval)) return;
    const double weight = 1 / (length_ - interval);
    sums = {sums[0] + 1, sums[1] + weight, sums[2] + weight * interval, sums[3] + weight * interval * interval};
  }

  double length_;
  std::vector<Step> last_;  ///< for each unit, and for their mean
  std::array<Sums, sum_fields.size()> sums_{};
};

class PooledRegularity : public Measure {
 public:
  PooledRegularity(const Options& options, const System& system) : Measure(options, system) {
    follow_mean_of_chosen_units();
  }

  void declare(Schema& schema) const override {
    schema.dimensions.push_back(
        Quantity::integer("interval_sum", "0: the count; 1 to 3: the weights times the powers 0 to 2"));
    for (const char* name : sum_fields)
      schema.fields.push_back({name, "weighted sums of the intervals, in steps", "", "interval_sum"});
    std::ranges::copy(regularity_outputs(system()), std::back_inserter(schema.outputs));
  }

  void span(Extent& extent) const override { extent["interval_sum"] = {0, 1, Sums().size()}; }

  void weigh(Workload& workload) const override {
    workload.bytes += static_cast<double>(units().count() * sizeof(Step));
    workload.reducing_bytes += sizeof(Sums);
  }

  [[nodiscard]] bool needs_mean_events() const override { return true; }

  std::unique_ptr<Observer> observe(std::size_t /*trial*/, Sink* /*sink*/) const override {
    return std::make_unique<PooledObserver>(system(), units().count());
  }

  void reduce(Fields trials, Summary& summary) const override {
    Estimate isi = pool(trials[sum_fields[0]], pooled_mean);
    isi.value *= system().clock.dt;
    isi.error *= system().clock.dt;
    summary.outputs["isi"] = {isi};
    summary.outputs["cv"] = {pool(trials[sum_fields[0]], pooled_variation)};
    summary.outputs["lambda_s"] = {pool(trials[sum_fields[0]], pooled_regularity)};
    summary.outputs["lambda_c"] = {pool(trials[sum_fields[2]], pooled_regularity)};
  }

  void review(ConstFields trials, const Summary& summary, Warnings& warnings) const override {
    const Field& all = trials[sum_fields[0]];
    const Estimate cv = estimate_of(summary, "cv");
    if (std::isnan(cv.value)) return;
    // The weighted intervals fill the whole time, less the share of those that are too long to be seen at all.
    const auto trains = static_cast<double>(units().count());
    const Estimate filled = mean_of(all.column(2), system().network.groups());
    const double count = mean_of(all.column(0)).value;
    const double unseen = 1 - (filled.value + 3 * std::fmax(filled.error, 0)) / trains;
    // What the intervals beyond half the record add is a measure of what those beyond its end would.
    const double tail = std::abs(cv.value - pool(trials[sum_fields[1]], pooled_variation).value);
    if (unseen > std::clamp(1.5 * trains / count, 0.02, 0.2) || !(tail <= std::fmax(cv.error / 2, 1e-3 * cv.value))) {
      warnings.push_back({path(),
                          "intervals as long as the record matter, and cannot be seen, so isi and cv are too low; take "
                          "a longer time.duration"});
    } else if (const double total = count * static_cast<double>(trials.size()); total < 1000 * cv.value * cv.value) {
      warnings.push_back({path(), fmt::format("cv and lambda rest on the longest of only {:.0f} intervals, so their "
                                              "errors are uncertain; take more trials",
                                              total)});
    }
  }

 private:
  /// A statistic of the sums over all trials, with its jackknife error.
  [[nodiscard]] Estimate pool(const Field& field, double (*statistic)(const Sums&)) const {
    const std::size_t trials = field.trials();
    std::vector<Sums> groups(system().network.groups().among(trials));
    Sums total{};
    for (std::size_t trial = 0; trial < trials; ++trial) {
      for (Sums* sums : {&groups[trial % groups.size()], &total})
        std::ranges::transform(*sums, field.row(trial), sums->begin(), std::plus{});
    }
    std::vector<double> left_out;
    for (Sums& group : groups) {
      std::ranges::transform(total, group, group.begin(), std::minus{});
      left_out.push_back(statistic(group));
    }
    const double value = statistic(total);
    return std::isnan(value) ? Estimate{} : Estimate{value, jackknife_error(left_out), trials};
  }
};

}  // namespace

std::unique_ptr<Measure> make_pooled_regularity(const Options& options, const System& system) {
  return std::make_unique<PooledRegularity>(options, system);
}

}  // namespace stochres

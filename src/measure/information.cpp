#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/text.hpp"
#include "measure/bias.hpp"
#include "measure/histogram.hpp"
#include "measure/mutual_information.hpp"

namespace stochres {
namespace {

constexpr std::array range_keys{"of_range", "about_range"};
constexpr double most_bins = 1024;

/// Of `of`, and of `about`.
using Ranges = std::array<Bounds, 2>;

class InformationObserver : public Observer {
 public:
  InformationObserver(Sampling sampling, const Ranges& ranges, std::size_t bins)
      : sampling_(sampling), ranges_(ranges), bins_(bins), histograms_(histograms_of(ranges)), counts_(bins * bins) {}

  [[nodiscard]] Step next_sample(Step step) const override { return sampling_.next(step); }

  void sample(Step /*step*/, const Snapshot& state) override {
    const Sample values = state.probed;
    const auto bin_of = [&, histograms = histograms_](std::size_t side, std::size_t unit) {
      const std::size_t bin = histograms[side].bin(values(side, unit));
      return bin < histograms[side].size() ? bin : outer_bin(side, values(side, unit));
    };
    const std::size_t bins = bins_;
    for (std::size_t unit = 0; unit < values.units; ++unit) ++counts_[bin_of(0, unit) * bins + bin_of(1, unit)];
  }

  void finish(TrialRow row) override {
    if (has_gap_) return;
    const auto total = static_cast<double>(std::reduce(counts_.begin(), counts_.end()));
    std::ranges::transform(counts_, row.values("joint").begin(),
                           [&](std::int64_t count) { return static_cast<double>(count) / total; });
    std::ranges::copy(std::array{ranges_[0].low, ranges_[0].high, ranges_[1].low, ranges_[1].high},
                      row.values("joint_range").begin());
    for (std::size_t side = 0; side < 2; ++side)
      row.set(range_keys[side] + std::string("_missed"), outside_[side] / total);
  }

  void archive(Archive& io) override {
    for (Bounds& range : ranges_) io(range.low, range.high);
    histograms_ = histograms_of(ranges_);
    io(counts_, outside_, has_gap_);
  }

 private:
  [[nodiscard]] std::array<Histogram, 2> histograms_of(const Ranges& ranges) const {
    return {Histogram(ranges[0], bins_), Histogram(ranges[1], bins_)};
  }

  std::size_t outer_bin(std::size_t side, double value) {
    outside_[side] += 1;
    has_gap_ = has_gap_ || std::isnan(value);
    return value < ranges_[side].low ? 0 : bins_ - 1;
  }

  Sampling sampling_;
  Ranges ranges_;
  std::size_t bins_;
  std::array<Histogram, 2> histograms_;
  std::vector<std::int64_t> counts_;
  std::array<double, 2> outside_{};
  bool has_gap_ = false;
};

Bounds given_range(const Options& options, std::string_view key) {
  if (!options.has(key)) return {};
  std::vector<double> ends;
  for (const std::string& word : options.list(key)) ends.push_back(parse_number(word).value_or(undefined));
  if (ends.size() != 2 || !(ends[0] < ends[1])) options.refuse(key, "must be [low, high], with low below high");
  return {ends[0], ends[1]};
}

class Information : public Measure {
 public:
  Information(const Options& options, const System& system)
      : Measure(options, system),
        sides_{Observable(options, "of", system), Observable(options, "about", system)},
        sampling_(MeanSampling::for_integral(options, system, std::array{sides_[0].value, sides_[1].value},
                                             options.count("bins"))),
        bins_(options.count("bins")),
        ranges_{given_range(options, range_keys[0]), given_range(options, range_keys[1])},
        is_given_{options.has(range_keys[0]), options.has(range_keys[1])} {
    set_probe({sides_[0].value, sides_[1].value});
  }

  void declare(Schema& schema) const override {
    schema.outputs.push_back(
        {"information", fmt::format("information of {} about {}", sides_[0].text, sides_[1].text), "bit"});
    schema.dimensions.push_back(Quantity::integer("joint_cell", "the bin of `of` times bins, plus that of `about`"));
    schema.dimensions.push_back(Quantity::integer("joint_end", "0 and 1: the range of `of`; 2 and 3: that of `about`"));
    schema.add_mean({"joint", "share of the samples", "", "joint_cell"});
    schema.add_mean(Quantity{"joint_range", "end of a range", "", "joint_end"}.exact());
    for (const std::string key : range_keys)
      schema.fields.push_back({key + "_missed", "share of the samples outside " + key});
  }

  void span(Extent& extent) const override {
    extent["joint_cell"] = {0, 1, bins_ * bins_};
    extent["joint_end"] = {0, 1, 4};
  }

  void weigh(Workload& workload) const override {
    workload.bytes += static_cast<double>(bins_ * bins_ * sizeof(double));
  }

  [[nodiscard]] bool needs_pilot() const override { return std::isinf(ranges_[0].low) || std::isinf(ranges_[1].low); }

  void take_pilot(std::span<const Bounds> seen) override {
    for (std::size_t side = 0; side < 2; ++side) {
      if (is_given_[side]) continue;
      // What the pilot saw constant may yet change later, to either side.
      const double middle = seen[side].low <= seen[side].high ? seen[side].low : 0;
      const double reach = std::max(1.0, std::abs(middle)) / 2;
      ranges_[side] = seen[side].low < seen[side].high ? seen[side] : Bounds{middle - reach, middle + reach};
    }
  }

  [[nodiscard]] Step sample_interval() const override { return sampling_.steps().interval; }
  std::unique_ptr<Observer> observe(std::size_t /*trial*/, Sink* /*sink*/) const override {
    return std::make_unique<InformationObserver>(sampling_.steps(), ranges_, bins_);
  }

  void reduce(Fields trials, Summary& summary) const override {
    summary.outputs["information"] = {MutualInformation(trials["joint"], bins_, system().network.groups()).estimate};
  }

  void warn(Warnings& warnings) const override { sampling_.warn(warnings); }

  void review(ConstFields trials, const Summary& /*summary*/, Warnings& warnings) const override {
    sampling_.review(warnings);
    sides_[0].warn_of_gaps(trials["joint"], warnings, fmt::format(", or {} is none,", sides_[1].text));
    const MutualInformation information(trials["joint"], bins_, system().network.groups());
    if (information.estimate.count == 0) return;
    const std::size_t before = warnings.size();
    for (std::size_t side = 0; side < 2; ++side) review_range(side, trials, information, warnings);
    if (warnings.size() > before) return;
    if (std::isnan(information.estimate.error)) {
      warnings.push_back(
          {path(), "comes from one trial, whose noise inflates it by an unknown amount; take more trials"});
    } else if (bias_matters(information.residual_bias, information.estimate)) {
      warnings.push_back({path() + ".bins", fmt::format("are so many that their counts are sparse, which may inflate "
                                                        "information by {:.2g} bit; take fewer, or more samples",
                                                        information.residual_bias)});
    }
  }

 private:
  void review_range(std::size_t side, ConstFields trials, const MutualInformation& information,
                    Warnings& warnings) const {
    const std::string key = range_keys[side];
    const std::string& text = sides_[side].text;
    const double missed = mean_of(trials[key + "_missed"].values).value;
    const auto differs = [&](std::size_t end) {
      std::vector<double> ends = trials["joint_range"].column(end);
      std::erase_if(ends, [](double x) { return std::isnan(x); });
      return std::ranges::min(ends) != std::ranges::max(ends);
    };
    if (information.used_bins[side] == 1) {
      warnings.push_back({sides_[side].key, fmt::format("{} stays within one bin, so the information is 0", text)});
    } else if (differs(2 * side) || differs(2 * side + 1)) {
      warnings.push_back({path() + "." + key, "differs between trials, whose pilots ran on unlike CPUs; give it"});
    } else if (missed > 0.05 && !is_given_[side]) {
      warnings.push_back({path() + "." + key,
                          fmt::format("was found by a pilot, but {:.2g}% of the samples of {} lie outside it and count "
                                      "in the outer bins, which lowers the information; give it",
                                      100 * missed, text)});
    } else if (const double share = information.fullest_bin[side];
               share > 0.5 && information.used_bins[side] > 2 && !is_given_[side]) {
      warnings.push_back({path() + "." + key,
                          fmt::format("was found by a pilot, and leaves {:.2g}% of the samples of {} in one bin, whose "
                                      "differences are lost; give it, or take a less skewed expression",
                                      100 * share, text)});
    }
  }

  std::array<Observable, 2> sides_;
  MeanSampling sampling_;
  std::size_t bins_;
  Ranges ranges_;  ///< infinite until the pilot has run
  std::array<bool, 2> is_given_;
};

}  // namespace

MeasureType information_type() {
  const auto range_option = [](const char* name, const std::string& key) {
    return Option::of_kind(Option::Kind::list, name,
                           "[low, high] of the bins for the key " + key + "; if left out, from a short pilot run");
  };
  return {{"information",
           "The mutual information between two expressions at the same time",
           "information = sum of p(a, b) log2(p(a, b) / (p(a) p(b))) over the bins, from the counts of all trials\n"
           "Each unit's pair of values is a sample. Values beyond a range count in its outer bins",
           {Observable::option("the output"),
            Option::of_kind(Option::Kind::expression, "about", "the input").by_default("S"),
            Option::integer("bins", 32, "number of bins for each of the two", {2, most_bins}),
            range_option(range_keys[0], "of"), range_option(range_keys[1], "about"), MeanSampling::integral_option(),
            measured_units_option()}},
          make_measure<Information>};
}

}  // namespace stochres

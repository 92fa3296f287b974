// A group with every kind of output and record, whose numbers are easy to work out by hand.
#pragma once

#include <cmath>

#include "checkpoint/journal.hpp"
#include "store/result_group.hpp"

namespace stochres {

/// Point p has 1 + p % 3 units, and a histogram with as many bins, of a width of p + 1.
class FakeExperiment : public Experiment {
 public:
  FakeExperiment(std::size_t point, std::size_t samples) : point_(point), samples_(samples) {}

  [[nodiscard]] Schema schema() const override {
    Schema schema{.dimensions = {{"time", "time", "ms"}, Quantity::integer("unit", "unit"), {"bin", "bin"}}};
    schema.add_mean({"x", "a number", "mV"});
    schema.add_mean({"histogram", "histogram", "", "bin"});
    schema.fields.push_back({"rest", "x less the highest"});
    schema.outputs.push_back(Quantity::integer("parity", "parity", {"even", "odd"}));
    schema.courses = {{{"u", "voltage", "mV", "time"}, "unit"}, {{"mean", "mean", "", "time"}}};
    schema.listings = {{"records/events", {Quantity::integer("unit", "unit"), {"time", "time"}}},
                       {"crossings", {Quantity::integer("kind", "kind", {"hopf", "fold"})}, false}};
    schema.recorded = {0, 2, 9};
    return schema;
  }
  [[nodiscard]] Extent extent() const override {
    return {{"time", {1, 0.5, samples_}}, {"unit", {0, 1, units()}}, {"bin", {0, number() + 1, units()}}};
  }
  [[nodiscard]] Workload workload() const override { return {}; }
  [[nodiscard]] std::unique_ptr<TrialBatch> start(std::vector<Trial> /*trials*/) const override { return nullptr; }

  /// x is 10 p + trial. Trial 2 of point 4 diverges after one sample.
  void run(std::size_t trial, Journal& journal) const {
    const bool diverges = point_ == 4 && trial == 2;
    const double x = 10 * number() + static_cast<double>(trial);
    TrialTable trials = blank_trials(schema(), trial, 1);
    const TrialRow row(trials, 0);
    row.set_status(diverges ? Status::diverged : Status::ok);
    row.set("x", point_ == 1 && trial == 0 ? -std::nan("7") : x);
    std::ranges::fill(row.values("histogram"), x);
    RecordSink recorder(journal, key(point_), trial);
    if (trial == 0 || trial == 2) record(recorder, x, diverges ? 1 : samples_);
    if (trial == 0 && point_ < 2) recorder.append("crossings", std::vector{number()});
    journal.finish(key(point_), trials, recorder.flush());
  }

  /// As doubles, these keys would be signalling NaNs.
  static std::uint64_t key(std::size_t point) { return 0xfff0'0000'0000'0001U + point; }

 private:
  [[nodiscard]] std::size_t units() const { return 1 + point_ % 3; }
  [[nodiscard]] double number() const { return static_cast<double>(point_); }

  void record(Sink& sink, double x, std::size_t samples) const {
    for (std::size_t i = 0; i < samples; ++i) {
      const double value = x + 100 * static_cast<double>(i);
      sink.append("u", std::vector(units(), value));
      sink.append("mean", std::vector{value});
      if (point_ == 2 || point_ == 5) sink.append("records/events", std::vector{static_cast<double>(i), value + 0.5});
    }
  }

  void reduce(TrialTable& trials, Summary& summary) const override {
    const std::vector<double>& x = trials.field("x").values;
    for (std::size_t i = 0; i < x.size(); ++i) trials.field("rest").values[i] = x[i] - x.back();
    summary.outputs["parity"] = {{.value = static_cast<double>(point_ % 2)}};
  }

  std::size_t point_;
  std::size_t samples_;
};

inline Axis fake_axis(const Quantity& quantity, std::vector<double> values) {
  return {quantity.name, {{"model." + quantity.name, quantity, std::move(values)}}};
}

/// Six points, on the axes D and N.
inline ResultGroup fake_group(TrialRange trials, std::size_t samples = 2) {
  return {"",
          {fake_axis({"D", "noise"}, {0.1, 0.25}), fake_axis(Quantity::integer("N", "units"), {1, 2, 3})},
          FakeExperiment(0, samples).schema(),
          [=](std::size_t i) {
            return GroupPoint{FakeExperiment::key(i), trials};
          },
          [=](std::size_t i) { return std::make_unique<FakeExperiment>(i, samples); }};
}

/// The points `points` of fake_group(), as a list.
inline ResultGroup fake_list(const std::vector<double>& points, TrialRange trials) {
  ResultGroup result_group = fake_group(trials);
  result_group.axes = {{"point", {{"model.p", {"p", "number"}, points}}, true}};
  result_group.point = [=, all = result_group.point](std::size_t i) {
    return all(static_cast<std::size_t>(points[i]));
  };
  result_group.experiment = [=, all = result_group.experiment](std::size_t i) {
    return all(static_cast<std::size_t>(points[i]));
  };
  return result_group;
}

}  // namespace stochres

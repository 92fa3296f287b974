// study: bifurcation
#include "core/stopwatch.hpp"
#include "moments/diagram_report.hpp"
#include "moments/studies.hpp"

namespace stochres {
namespace {

constexpr double diagram_slice_seconds = 1e-3;

class DiagramTrial : public TrialBatch {
 public:
  DiagramTrial(MomentCurve curve, const Trial& trial) : curve_(std::move(curve)), sink_(trial.sink) {
    if (!trial.state.empty()) diagram_ = from_bytes<Diagram>(trial.state);
  }

  bool advance() override {
    for (const Stopwatch watch; watch.seconds() < diagram_slice_seconds;) {
      if (diagram_.advance(curve_)) return true;
    }
    return false;
  }

  /// The number of branches is not known beforehand.
  [[nodiscard]] double progress() const override {
    return static_cast<double>(diagram_.work()) / static_cast<double>(diagram_.work() + curve_.steps());
  }
  Bytes save(std::size_t /*slot*/) override { return to_bytes(diagram_); }
  void finish(std::size_t /*slot*/, TrialRow row) override { report_diagram(diagram_, curve_, row, sink_); }

 private:
  MomentCurve curve_;
  Sink* sink_;
  Diagram diagram_;
};

class BifurcationStudy : public Experiment {
 public:
  explicit BifurcationStudy(const Settings& settings) : curve_(settings) {
    const Conditions first = curve_.ensemble(curve_.low).conditions();
    if (curve_.ensemble(curve_.high).conditions() == first &&
        curve_.ensemble(curve_.from() + curve_.step()).conditions() == first) {
      warnings_.push_back({"continuation.parameter", "has no effect on the moment equations"});
    }
    bool has_stimulus = false;
    bool has_coupling = false;
    Warnings jumps;
    for (const double value : {curve_.low, curve_.high}) {
      const Ensemble& ensemble = curve_.ensemble(value);
      has_stimulus = has_stimulus || ensemble.conditions().stimulus != 0;
      has_coupling = has_coupling || ensemble.is_coupled();
      if (jumps.empty()) ensemble.warn_of_jumps(jumps);
    }
    warn_of_unused_inputs(curve_.ensemble(curve_.from()).model(), has_stimulus, has_coupling, warnings_);
    warnings_.insert(warnings_.end(), jumps.begin(), jumps.end());
    unknowns_ = static_cast<double>(curve_.ensemble(curve_.from()).layout().size());
  }

  [[nodiscard]] Schema schema() const override { return diagram_schema(curve_.settings()); }
  [[nodiscard]] Extent extent() const override { return {}; }

  [[nodiscard]] Workload workload() const override {
    const double rows = 2 * static_cast<double>(curve_.steps());
    const double row_bytes = 24 * unknowns_ + 100;
    return {.seconds = rows * (3e-5 + 6e-7 * unknowns_ * unknowns_),
            .bytes = 3 * rows * row_bytes,
            .listed_bytes = rows * row_bytes};
  }

  [[nodiscard]] Warnings warnings() const override { return warnings_; }

  [[nodiscard]] std::unique_ptr<TrialBatch> start(std::vector<Trial> trials) const override {
    return std::make_unique<DiagramTrial>(curve_, trials.front());
  }

 private:
  MomentCurve curve_;
  Warnings warnings_;
  double unknowns_ = 0;
};

}  // namespace

std::unique_ptr<Experiment> make_bifurcation_study(const Settings& settings) {
  return std::make_unique<BifurcationStudy>(settings);
}

const Type& continuation_type() {
  static const Type type{
      "continuation",
      "For study: bifurcation, the key along which stationary states are followed",
      "",
      {Option::of_kind(Option::Kind::word, "parameter",
                       "a real number of the model, network or stimulus, such as stimulus.amplitude")
           .required(),
       Option::number("from", undefined, "where the main branch starts").required(),
       Option::number("to", undefined, "the other end of the range").required(),
       Option::integer("steps", 400, "steps across the range, at least; two crossings within one may be missed",
                       {10, 1e5}),
       Option::integer("searches", 8, "values at which coexisting states are sought; 0 follows the main branch alone",
                       {0, 1e4})},
      Effect::outputs};
  return type;
}

}  // namespace stochres

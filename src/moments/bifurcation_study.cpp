// study: bifurcation
#include <fmt/format.h>

#include "core/stopwatch.hpp"

#include "moments/diagram_report.hpp"
#include "moments/studies.hpp"

namespace stochres {
namespace {

constexpr double diagram_slice_seconds = 1e-3;
/// Earlier states hold a diagram without its forks, which is begun again.
constexpr std::uint32_t first_diagram_state_version = 3;

constexpr std::string_view old_diagrams = "could miss a branch or count it twice, so that the regions may be false";

double own_second(const Settings& settings) {
  const Options& second = settings["continuation.second"];
  const double value = settings.value(second.word("parameter")).number;
  if (!(value >= std::min(second("from"), second("to")) && value <= std::max(second("from"), second("to")))) {
    second.refuse("", fmt::format("the curves start from the diagram at {} = {}, which lies outside this range",
                                  second.word("parameter"), value));
  }
  return value;
}

class DiagramTrial : public TrialBatch {
 public:
  DiagramTrial(MomentOde ode, std::optional<MomentOde> of_plane, const Trial& trial)
      : ode_(std::move(ode)), of_plane_(std::move(of_plane)), sink_(trial.sink) {
    const Options& options = ode_.settings()["continuation"];
    plan_.searches = options.count("searches");
    if (has_orbits(ode_.settings())) plan_.orbits = {options.count("doublings"), options.word("orbits") == "all"};
    ode_.calibrate();
    if (of_plane_ && of_plane_->second) plan_plane(*of_plane_, *of_plane_->second);
    if (!trial.state.empty() && trial.state_version >= first_diagram_state_version)
      diagram_ = from_bytes<Diagram>(trial.state);
  }

  bool advance() override {
    for (const Stopwatch watch; watch.seconds() < diagram_slice_seconds;) {
      if (diagram_.advance(ode_, plan_)) return true;
    }
    return false;
  }

  /// The number of branches is not known beforehand.
  [[nodiscard]] double progress() const override {
    return static_cast<double>(diagram_.work()) /
           static_cast<double>(diagram_.work() + ode_.range().steps * (plan_.orbits ? 4 : 1));
  }
  Bytes save(std::size_t /*slot*/) override { return to_bytes(diagram_); }
  void finish(std::size_t /*slot*/, TrialRow row) override { report_diagram(diagram_, ode_, plan_, row, sink_); }

 private:
  // Where the second key brings the first noise, several loci meet at its own value. One step on, each stands alone.
  void plan_plane(MomentOde& ode, const Range& second) {
    plan_.is_plane_apart = ode.size() != ode_.size();
    const double own = std::clamp(second.coordinate(own_second(ode_.settings())), second.low, second.high);
    const double start = plan_.is_plane_apart ? second.inward(own, second.step) : own;
    ode.set_second(start);
    ode.calibrate();
    plan_.plane.emplace(Plane{ode, second, start});
  }

  MomentOde ode_;
  std::optional<MomentOde> of_plane_;
  Sink* sink_;
  DiagramPlan plan_;
  Diagram diagram_;
};

class BifurcationStudy : public Experiment {
 public:
  explicit BifurcationStudy(const Settings& settings) : ode_(settings, false), has_orbits_(has_orbits(settings)) {
    const Range& range = ode_.range();
    const auto conditions_at = [&](double parameter) { return ode_.ensemble(parameter).conditions(); };
    warn_if_idle("continuation.parameter", range, conditions_at);
    if (settings.find("continuation.second") != nullptr) {
      MomentOde& ode = of_plane_.emplace(settings, true);
      own_second(settings);
      warn_if_idle("continuation.second.parameter", range_of(settings["continuation.second"], range.steps),
                   [&](double parameter) {
                     ode.set_second(parameter);
                     return ode.ensemble(range.sample(1, 4)).conditions();
                   });
    }
    bool has_stimulus = false;
    bool has_coupling = false;
    Warnings jumps;
    for (const double parameter : {range.low, range.high}) {
      const Ensemble& ensemble = ode_.ensemble(parameter);
      has_stimulus = has_stimulus || ensemble.conditions().stimulus != 0;
      has_coupling = has_coupling || ensemble.is_coupled();
      if (jumps.empty()) ensemble.warn_of_jumps(jumps);
    }
    warn_of_unused_inputs(ode_.ensemble(range.from).model(), has_stimulus, has_coupling, warnings_);
    warnings_.insert(warnings_.end(), jumps.begin(), jumps.end());
  }

  [[nodiscard]] Schema schema() const override { return diagram_schema(ode_.settings()); }
  [[nodiscard]] Extent extent() const override { return {}; }

  [[nodiscard]] Workload workload() const override {
    constexpr double intervals = 100;  // of a usual mesh
    const auto n = static_cast<double>(ode_.size());
    const double rows = 2 * static_cast<double>(ode_.range().steps);
    const double orbit_rows = has_orbits_ ? rows + 200 : 0;
    const double locus_rows = of_plane_ ? 2 * rows : 0;
    const double listed_bytes = (rows + 2 * orbit_rows + locus_rows) * (24 * n + 100);
    return {
        .seconds = (rows + 5 * locus_rows) * (1e-5 + 4e-7 * n * n) + orbit_rows * intervals * (1e-5 + 1e-7 * n * n * n),
        .bytes = 3 * listed_bytes + (has_orbits_ ? 2 * intervals * 8 * 30 * (n + 1) * (n + 1) : 0),
        .listed_bytes = listed_bytes};
  }

  [[nodiscard]] Warnings warnings() const override { return warnings_; }

  [[nodiscard]] Warnings review(const TrialTable& trials, const Summary& /*summary*/) const override {
    const auto has = [&](const char* field) { return trials.find(field)->values.front() > 0; };
    if (!has_orbits_ && trials.status.front() != Status::absent &&
        std::isnan(trials.find("n_subcritical")->values.front())) {
      return {{"continuation",
               fmt::format("this diagram is from release 1, which {}, and it has no criticality", old_diagrams)}};
    }
    if (!has_orbits_ && has("n_subcritical")) {
      return {{"continuation.orbits",
               "a Hopf point is subcritical, so an oscillation may coexist with the stable state beside it, and the "
               "regions are incomplete; `orbits: true` follows it"}};
    }
    if (has_orbits_ && has("n_unfollowed")) {
      return {{"continuation.orbits",
               "not every oscillation is followed, so the regions may be incomplete: one lies beyond "
               "continuation.doublings, winds on without end, or is no isolated orbit"}};
    }
    return {};
  }

  [[nodiscard]] std::unique_ptr<TrialBatch> start(std::vector<Trial> trials) const override {
    return std::make_unique<DiagramTrial>(ode_, of_plane_, trials.front());
  }

 private:
  void warn_if_idle(const std::string& key, const Range& range,
                    const std::function<Conditions(double)>& conditions_at) {
    const Conditions first = conditions_at(range.low);
    if (conditions_at(range.high) == first && conditions_at(range.low + range.step) == first) {
      warnings_.push_back({key, "has no effect on the moment equations"});
    }
  }

  MomentOde ode_;
  std::optional<MomentOde> of_plane_;
  bool has_orbits_;
  Warnings warnings_;
};

std::vector<Option> range_options(const std::string& from_help) {
  return {Option::of_kind(Option::Kind::word, "parameter",
                          "the key to vary: a real number of the model, a noise, the network or the stimulus")
              .required(),
          Option::number("from", undefined, from_help).required(),
          Option::number("to", undefined, "the other end of the range").required()};
}

Option scale_option() {
  return Option::choice("scale", {"linear", "log"}, "scale on which the steps are evenly spaced");
}

Type make_continuation_type() {
  Type type{"continuation", "For study: bifurcation, the key along which states and orbits are followed", "",
            range_options("where the main branch starts"), Effect::outputs};
  type.options.insert(
      type.options.end(),
      {Option::integer("steps", 400, "steps across the range, at least; two crossings within one may be missed",
                       {10, 1e5}),
       Option::integer("searches", 8,
                       "number of parameter values at which coexisting states and orbits are sought; 0 follows the "
                       "main branch alone",
                       {0, 1e4}),
       scale_option(),
       Option::choice(
           "orbits", {"false", "true", "all"},
           "follow the periodic orbits; all adds unphysical ones, and the branches that split off unstable ones"),
       Option::integer("doublings", 3, "successive period doublings whose branches are followed", {0, 6})});
  type.correction = [](const Options& /*values*/, const Settings& settings) -> std::optional<Correction> {
    if (settings.first_revision > 1 || settings[""].word("study") != "bifurcation") return {};
    return Correction{"continuation", std::string(old_diagrams), false,
                      "the diagrams that it finished stay as they are"};
  };
  return type;
}

}  // namespace

std::unique_ptr<Experiment> make_bifurcation_study(const Settings& settings) {
  return std::make_unique<BifurcationStudy>(settings);
}

const Type& continuation_type() {
  static const Type type = make_continuation_type();
  return type;
}

const Type& second_parameter_type() {
  static const Type type = [] {
    Type own{"second", "Within continuation, a second key in which the folds and Hopf points are followed", "",
             range_options("one end of the range, which must hold the key's own value"), Effect::outputs};
    own.options.push_back(scale_option());
    return own;
  }();
  return type;
}

}  // namespace stochres

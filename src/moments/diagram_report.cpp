#include "moments/diagram_report.hpp"

#include <fmt/format.h>

#include "continuation/regions.hpp"
#include "measure/moment_names.hpp"

namespace stochres {
namespace {

template <class Code>
double as_number(Code code) {
  return static_cast<double>(static_cast<std::int64_t>(code));
}

std::size_t eigenvalue_count(std::size_t variables) { return MomentLayout{variables, true}.size(); }

void list_branches(const std::vector<Branch>& branches, const Ensemble& ensemble, Sink& sink) {
  const std::size_t eigenvalues = eigenvalue_count(ensemble.layout().variables);
  for (std::size_t number = 0; number < branches.size(); ++number) {
    for (const BranchPoint& point : branches[number]) {
      Vector row{as_number(number), point.value(), as_number(point.kind), as_number(point.is_stable),
                 as_number(point.is_physical)};
      std::ranges::copy(ensemble.moments(point.u), std::back_inserter(row));
      for (const Eigenvalue& each : point.modes.all) row.insert(row.end(), {each.real, each.imaginary});
      row.insert(row.end(), 2 * (eigenvalues - point.modes.all.size()), undefined);
      sink.append("branches", row);
    }
  }
}

void report_crossings(const Branch& main, TrialRow row, Sink* sink) {
  if (main.empty()) return;
  Branch crossings;
  std::ranges::copy_if(main, std::back_inserter(crossings), &BranchPoint::is_crossing);
  std::ranges::stable_sort(crossings, {}, &BranchPoint::value);
  row.set("n_crossings", as_number(crossings.size()));
  if (crossings.empty()) return;
  row.set("first_crossing", crossings.front().value());
  row.set("last_crossing", crossings.back().value());
  if (sink == nullptr) return;
  for (const BranchPoint& point : crossings) {
    sink->append("crossings",
                 Vector{point.value(), as_number(point.kind), point.frequency, as_number(point.is_physical)});
  }
}

void report_regions(const std::vector<Branch>& branches, const MomentCurve& curve, TrialRow row, Sink* sink) {
  double oscillating = 0;
  double multistable = 0;
  for (const Region& region : regions_of(branches, curve)) {
    if (region.kind() == Region::Kind::oscillating) oscillating += region.high - region.low;
    if (region.kind() == Region::Kind::multistable) multistable += region.high - region.low;
    if (sink == nullptr) continue;
    sink->append("regions", Vector{region.low, region.high, as_number(region.kind()), as_number(region.states),
                                   as_number(region.stable_states)});
  }
  row.set("oscillating", oscillating / (curve.high - curve.low));
  row.set("multistable", multistable / (curve.high - curve.low));
}

/// A branch that is lost among impossible states takes nothing from the diagram, and is only counted.
void report_failures(const std::vector<Branch>& branches, TrialRow row) {
  std::size_t failures = 0;
  bool is_whole = !branches.front().empty();
  for (const Branch& branch : branches) {
    for (const BranchPoint& point : branch) {
      if (point.kind != PointKind::failed) continue;
      ++failures;
      is_whole = is_whole && !point.is_physical;
    }
  }
  row.set("n_branches", as_number(branches.size() - (branches.front().empty() ? 1 : 0)));
  row.set("n_failures", as_number(failures));
  row.set_status(is_whole ? Status::ok : Status::not_converged);
}

}  // namespace

Schema diagram_schema(const Settings& settings) {
  const std::string& key = settings["continuation"].word("parameter");
  const std::string& unit = settings.option(key)->unit;
  const ModelType& model = model_type(settings["model"]);
  const std::string rate_unit = model.time_unit.empty() ? "" : "1/" + model.time_unit;
  const Quantity value{"value", key, unit};
  const Quantity kind = Quantity::integer("kind", "kind of point", point_kind_words());
  const Quantity physical = Quantity::integer("physical", "whether the covariances are possible ones");

  Schema schema{.recorded = {0}};
  for (const Quantity& output : {Quantity::integer("n_crossings", "changes of stability on the main branch"),
                                 Quantity{"first_crossing", "lowest crossing in " + key, unit},
                                 Quantity{"last_crossing", "highest crossing in " + key, unit},
                                 Quantity{"oscillating", "share of the range without a stable state"},
                                 Quantity{"multistable", "share of the range with several stable states"},
                                 Quantity::integer("n_branches", "branches found"),
                                 Quantity::integer("n_failures", "places where a branch was lost")}) {
    schema.add_mean(output.exact());
  }

  std::vector<Quantity> columns{Quantity::integer("branch", "branch; 0 is the main one"), value, kind,
                                Quantity::integer("stable", "whether the state is stable"), physical};
  std::ranges::copy(moment_quantities(model), std::back_inserter(columns));
  for (std::size_t k = 1; k <= eigenvalue_count(model.variables.size()); ++k) {
    columns.push_back({fmt::format("eigen{}_real", k), fmt::format("real part of eigenvalue {}", k), rate_unit});
    columns.push_back({fmt::format("eigen{}_imag", k), fmt::format("imaginary part of eigenvalue {}", k), rate_unit});
  }
  schema.listings.push_back({"branches", columns, false});
  schema.listings.push_back(
      {"crossings", {value, kind, {"frequency", "angular frequency", rate_unit}, physical}, false});
  schema.listings.push_back({"regions",
                             {{"low", "lowest " + key, unit},
                              {"high", "highest " + key, unit},
                              Quantity::integer("region", "region", Region::words()),
                              Quantity::integer("states", "physical states"),
                              Quantity::integer("stable_states", "stable physical states")},
                             false});
  return schema;
}

void report_diagram(const Diagram& diagram, MomentCurve& curve, TrialRow row, Sink* sink) {
  const std::vector<Branch>& branches = diagram.branches();
  if (sink != nullptr) list_branches(branches, curve.ensemble(curve.from()), *sink);
  report_crossings(branches.front(), row, sink);
  report_regions(branches, curve, row, sink);
  report_failures(branches, row);
}

}  // namespace stochres

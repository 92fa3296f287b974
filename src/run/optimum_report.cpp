#include "run/optimum_report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "adaptive/lines.hpp"
#include "core/text.hpp"

namespace stochres {
namespace {

/// Keeps the first few lines, and counts the others.
class FewLines {
 public:
  FewLines(std::vector<std::string>& lines, std::size_t most) : lines_(&lines), most_(most) {}

  template <class Make>
  void add(Make make) {
    if (++count_ <= most_) lines_->push_back(make());
  }
  void close(std::string_view prefix, std::string_view where) const {
    if (count_ > most_) lines_->push_back(fmt::format("{}and {} more; {}", prefix, count_ - most_, where));
  }

 private:
  std::vector<std::string>* lines_;
  std::size_t most_;
  std::size_t count_ = 0;
};

std::string number_text(const std::string& name, Optimum::Number number) {
  const std::string error = std::isnan(number.error) ? "" : fmt::format(" +- {:.2g}", number.error);
  return fmt::format("{} = {:.4g}{}", name, number.value, error);
}

/// "the maximum of C for w = 1"
std::string search_text(const ShardPoints& shard_points, std::size_t index) {
  const OptimumSpec& goal = *shard_points.study().adaptive.optimum;
  const Study across = across_lines(shard_points.study());
  return fmt::format(
      "{} of {}{}", goal.is_minimum ? "minimum" : "maximum", goal.of,
      across.axes.empty() ? "" : " for " + across.describe(across.coordinates(shard_points.lines()[index])));
}

std::string location_text(const Study& study, const Optimum& optimum) {
  std::vector<std::string> parts;
  for (const std::string& key : study.adaptive.optimum->over) {
    parts.push_back(number_text(study.axis_of(key)->name, optimum.location[parts.size()]));
  }
  return join(parts);
}

std::string flag_text(const Study& study, const Optimum& optimum) {
  switch (optimum.flag) {
    case PeakFlag::no_peak: return "was not found: no peak stands out from the noise";
    case PeakFlag::edge: return "lies at the edge of the range, " + location_text(study, optimum);
    default:
      return "is less precise than was asked for, with " + count_text(optimum.trials, "trial") + " at each point";
  }
}

}  // namespace

std::vector<ListedPoint> added_points(const ShardPoints& shard_points) {
  std::vector<ListedPoint> points;
  for (const LineOutcome& outcome : shard_points.outcomes()) {
    for (const TrialRequest& request : outcome.added) points.push_back({request.coordinates, {0, request.trials}});
  }
  return points;
}

void write_optima(ResultWriter& writer, const ShardPoints& shard_points) {
  const Study across = across_lines(shard_points.study());
  std::vector<Optimum> optima;
  std::vector<ListedPoint> lines;
  for (const LineOutcome& outcome : shard_points.outcomes()) {
    lines.push_back({across.coordinates(shard_points.lines()[optima.size()])});
    optima.push_back(outcome.optimum);
  }
  const bool is_whole = shard_points.shard().count == 1;
  writer.write_optima(shard_points.study(), is_whole ? across.axes : std::vector{list_axis(across, lines, "line")},
                      optima);
}

std::vector<std::string> optimum_messages(const ShardPoints& shard_points) {
  const Study& study = shard_points.study();
  if (!study.adaptive.optimum) return {};
  const std::string& of = study.adaptive.optimum->of;
  const std::vector<Quantity> outputs = scalar_outputs(study.experiment(study.coordinates(0))->schema());
  const auto output = static_cast<std::size_t>(std::ranges::find(outputs, of, &Quantity::name) - outputs.begin());
  std::vector<std::string> lines;
  FewLines found(lines, 10);
  for (std::size_t index = 0; index < shard_points.outcomes().size(); ++index) {
    const Optimum& optimum = shard_points.outcomes()[index].optimum;
    if (optimum.flag >= PeakFlag::edge) continue;
    found.add([&] {
      return fmt::format("{}: {} at {}", search_text(shard_points, index), number_text(of, optimum.outputs.at(output)),
                         location_text(study, optimum));
    });
  }
  found.close("", "`stochres table --group optimum` prints them all");
  return lines;
}

std::vector<std::string> shortfall_messages(const ShardPoints& shard_points) {
  const Study& study = shard_points.study();
  std::vector<std::string> lines;
  FewLines missed(lines, 5);
  for (const LineOutcome& outcome : shard_points.outcomes()) {
    for (const LineOutcome::GridPoint& each : outcome.grid) {
      if (each.status < TargetStatus::is_undefined) continue;
      missed.add([&] {
        return fmt::format("warning: trials.until is not reached at {}: {} after {}",
                           study.describe(study.coordinates(each.point)),
                           each.status == TargetStatus::missed ? "the error is too large" : "an output is undefined",
                           count_text(each.trials, "trial"));
      });
    }
  }
  missed.close("warning: ", "the column `target` marks them all");
  FewLines flagged(lines, 5);
  for (const Warning& warning : optimum_warnings(shard_points))
    flagged.add([&] { return "warning: " + warning.message; });
  flagged.close("warning: ", "the column `flag` of /optimum marks them all");
  return lines;
}

Warnings optimum_warnings(const ShardPoints& shard_points) {
  const Study& study = shard_points.study();
  Warnings warnings;
  for (std::size_t index = 0; study.adaptive.optimum && index < shard_points.outcomes().size(); ++index) {
    const Optimum& optimum = shard_points.outcomes()[index].optimum;
    if (optimum.flag == PeakFlag::ok) continue;
    warnings.push_back(
        {"optimum", fmt::format("the {} {}", search_text(shard_points, index), flag_text(study, optimum))});
  }
  return warnings;
}

}  // namespace stochres

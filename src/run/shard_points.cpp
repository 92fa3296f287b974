#include "run/shard_points.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "adaptive/lines.hpp"
#include "core/text.hpp"

namespace stochres {
namespace {

constexpr double most_shards = 1e6;
constexpr std::size_t fewest_trials = 16;  ///< of a point in a shard: they fill the widest vector

std::size_t last_axis_size(const Study& study) { return study.axes.empty() ? 1 : study.axes.back().size(); }

/// Plain round-robin repeats its columns after lcm(row, count) items; a shift there gives each shard all of them.
bool owns(Shard shard, std::size_t item, std::size_t row) {
  return (item + item / std::lcm(row, shard.count)) % shard.count == shard.index;
}

TrialRange trials_in(const Study& study, Shard shard, std::size_t point) {
  return shard_trials(shard, point, study.size(), last_axis_size(study), study.trials());
}

}  // namespace

Shard parse_shard(std::string_view text) {
  const std::vector<std::string> parts = split(text, '/');
  const double index = parse_number(parts.front()).value_or(-1);
  const double count = parse_number(parts.back()).value_or(-1);
  if (parts.size() != 2 || index < 0 || index >= count || count > most_shards || index != std::floor(index) ||
      count != std::floor(count)) {
    throw InputError(fmt::format("--shard: '{}' is not I/COUNT, with whole numbers and 0 <= I < COUNT <= {:.0f}", text,
                                 most_shards));
  }
  return {static_cast<std::size_t>(index), static_cast<std::size_t>(count)};
}

std::string shard_text(Shard shard) {
  return shard.count == 1 ? "the whole study" : fmt::format("shard {}/{}", shard.index, shard.count);
}

TrialRange shard_trials(Shard shard, std::size_t point, std::size_t points, std::size_t row, std::size_t trials) {
  const std::size_t count = shard.count;
  if (trials < fewest_trials * count && points >= count) return {0, owns(shard, point, row) ? trials : 0};
  if (trials < count) {
    // Too few for each shard to have one of each point: single trials go round.
    const std::size_t trial = (shard.index + count - point * trials % count) % count;
    return trial < trials ? TrialRange{trial, 1} : TrialRange{};
  }
  const std::size_t first = trials * shard.index / count;
  return {first, trials * (shard.index + 1) / count - first};
}

ShardPoints::ShardPoints(const Study& study, Shard shard) : study_(&study), shard_(shard) {
  if (study.adaptive.any()) {
    const Study across = across_lines(study);
    for (std::size_t line = 0; line < across.size(); ++line) {
      if (owns(shard, line, last_axis_size(across))) lines_.push_back(line);
    }
  }
  if (shard.count == 1) return;
  for (std::size_t point = 0, points = study.size(); point < points; ++point) {
    const bool is_here = study.adaptive.any() ? std::ranges::binary_search(lines_, line_of(study, point))
                                              : trials_in(study, shard, point).count > 0;
    if (is_here) points_.push_back(point);
  }
}

void ShardPoints::settle(std::vector<LineOutcome> outcomes) {
  outcomes_ = std::move(outcomes);
  trials_.resize(study_->size());
  for (const LineOutcome& outcome : outcomes_) {
    for (const LineOutcome::GridPoint& each : outcome.grid) trials_[each.point] = each.trials;
  }
}

ListedPoint ShardPoints::point(std::size_t index) const {
  const std::size_t point = shard_.count == 1 ? index : points_[index];
  if (!study_->adaptive.any()) return {study_->coordinates(point), trials_in(*study_, shard_, point)};
  return {study_->coordinates(point), {0, trials_.empty() ? study_->trials() : trials_[point]}};
}

ResultGroup ShardPoints::result_group() const {
  if (shard_.count == 1) {
    ResultGroup result_group = grid_group(*study_);
    result_group.point = [this](std::size_t index) {
      const auto [coordinates, trials] = point(index);
      return GroupPoint{study_->key(coordinates), trials};
    };
    return result_group;
  }
  std::vector<ListedPoint> listed;
  listed.reserve(size());
  for (std::size_t index = 0; index < size(); ++index) listed.push_back(point(index));
  return list_group(*study_, std::move(listed));
}

}  // namespace stochres

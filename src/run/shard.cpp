#include "run/shard.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "core/text.hpp"

namespace stochres {
namespace {

constexpr double most_shards = 1e6;
constexpr std::size_t fewest_trials = 16;  ///< of a point in a shard: they fill the widest vector

TrialRange trials_in(const Study& study, Shard shard, std::size_t point) {
  const std::size_t row = study.axes.empty() ? 1 : study.axes.back().size();
  return shard_trials(shard, point, study.size(), row, study.trials());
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
  if (trials < fewest_trials * count && points >= count) {
    // Plain round-robin repeats its columns after lcm(row, count) points; a shift there gives each shard all of them.
    const std::size_t owner = (point + point / std::lcm(row, count)) % count;
    return {0, owner == shard.index ? trials : 0};
  }
  if (trials < count) {
    // Too few for each shard to have one of each point: single trials go round.
    const std::size_t trial = (shard.index + count - point * trials % count) % count;
    return trial < trials ? TrialRange{trial, 1} : TrialRange{};
  }
  const std::size_t first = trials * shard.index / count;
  return {first, trials * (shard.index + 1) / count - first};
}

Portion::Portion(const Study& study, Shard shard) : study_(&study), shard_(shard) {
  if (shard.count == 1) return;
  for (std::size_t point = 0, points = study.size(); point < points; ++point) {
    if (trials_in(study, shard, point).count > 0) points_.push_back(point);
  }
}

ListedPoint Portion::point(std::size_t index) const {
  const std::size_t point = shard_.count == 1 ? index : points_[index];
  return {study_->coordinates(point), trials_in(*study_, shard_, point)};
}

Sheet Portion::sheet() const {
  if (shard_.count == 1) return grid_sheet(*study_);
  std::vector<ListedPoint> listed;
  listed.reserve(size());
  for (std::size_t index = 0; index < size(); ++index) listed.push_back(point(index));
  return list_sheet(*study_, std::move(listed));
}

}  // namespace stochres

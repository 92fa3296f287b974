#include "run/merge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/text.hpp"
#include "deck/deck.hpp"
#include "run/earlier_release.hpp"
#include "run/restart_plan.hpp"
#include "run/shard_points.hpp"
#include "run/surroundings.hpp"
#include "store/result_reader.hpp"

namespace stochres {
namespace {

/// One of the largest set of parts that agree: the others are then the foreign ones, whatever their order.
const Import& typical_shard(const std::vector<Import>& parts) {
  std::map<std::pair<std::size_t, std::string_view>, std::size_t> votes;
  const auto votes_for = [&](const Import& part) -> std::size_t& {
    return votes[{part.manifest.shard.count, part.manifest.source.resolved}];
  };
  for (const Import& part : parts) ++votes_for(part);
  return *std::ranges::max_element(parts, {}, votes_for);
}

bool has_same_order(const Study& one, const Study& other) {
  return std::ranges::equal(one.axes, other.axes, [](const Axis& a, const Axis& b) {
    return std::ranges::equal(a.columns, b.columns, {}, &Column::values, &Column::values) && a.name == b.name;
  });
}

std::optional<std::string> foreign_trait(const Manifest& part, const Study& study, std::size_t count) {
  if (part.shard.count != count) return fmt::format("it is {}, not one of {}", shard_text(part.shard), count);
  const Study own = restore_study(part.source);
  if (auto why = conflict(study, own)) return why;
  if (auto why = conflict(own, study)) return why;
  if (!has_same_order(study, own)) return "its axes or their values are in another order";
  return {};
}

/// Such as "1, 4-7".
std::string gaps_text(const std::map<std::size_t, std::string>& present, std::size_t count) {
  std::vector<std::string> gaps;
  std::size_t next = 0;
  const auto add_gap_before = [&](std::size_t index) {
    if (index > next) gaps.push_back(index == next + 1 ? std::to_string(next) : fmt::format("{}-{}", next, index - 1));
    next = index + 1;
  };
  for (const auto& [index, path] : present) add_gap_before(index);
  add_gap_before(count);
  return join(gaps);
}

void check_shards(const std::vector<Import>& parts, const Import& typical, std::vector<std::string>& problems) {
  const Study study = restore_study(typical.manifest.source);
  const std::size_t count = typical.manifest.shard.count;
  const std::uint32_t first_revision = earlier_faults(typical.manifest).first_revision;
  std::map<std::size_t, std::string> present;
  for (const auto& [path, manifest] : parts) {
    const EarlierFaults faults = earlier_faults(manifest);
    for (const Correction& correction : faults.corrections) {
      if (!correction.is_recomputed && faults.first_revision == first_revision) continue;
      problems.push_back(fmt::format("{}: {}: it was begun by release 1, which {}; run it again with --overwrite", path,
                                     correction.key, correction.fault));
    }
    if (faults.corrections.empty() && faults.first_revision != first_revision) {
      problems.push_back(fmt::format(
          "{} and {} were begun by releases that compute this study differently; run the older again with --overwrite",
          path, typical.path));
    }
    if (const auto why = foreign_trait(manifest, study, count)) {
      problems.push_back(fmt::format("{} is foreign to the study of {}: {}", path, typical.path, *why));
    } else if (const auto [first, is_new] = present.emplace(manifest.shard.index, path); !is_new) {
      problems.push_back(fmt::format("{} is doubled: {} and {}", shard_text(manifest.shard), first->second, path));
    }
  }
  if (present.size() < count) {
    const bool is_one = present.size() + 1 == count;
    problems.push_back(fmt::format("{} {} of {} {} missing", is_one ? "shard" : "shards", gaps_text(present, count),
                                   count, is_one ? "is" : "are"));
  }
}

}  // namespace

Study study_of_shards(const std::vector<std::string>& paths) {
  std::vector<Import> parts;
  std::vector<std::string> problems;
  for (const std::string& path : paths) {
    try {
      ResultInfo part = read_result_info(path);
      if (part.is_partial) throw InputError(path + " is a partial result, from `stochres peek`");
      parts.push_back({path, std::move(part.manifest)});
    } catch (const InputError& error) {
      problems.emplace_back(error.what());
    }
  }
  if (!parts.empty()) check_shards(parts, typical_shard(parts), problems);
  if (!problems.empty()) throw InputError("cannot merge:\n  " + join(problems, "\n  "));
  const Import& first =
      *std::ranges::min_element(parts, {}, [](const Import& part) { return part.manifest.shard.index; });
  Study study = restore_study(typical_shard(parts).manifest.source);
  study.warnings = read_study_warnings(first.path);
  // A launch adds these anew.
  std::erase_if(study.warnings, [](const Warning& each) {
    return each.key == "optimum" || each.key == arithmetic_key || each.key == petsc_options_key;
  });
  return study;
}

}  // namespace stochres

#include "run/restart_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "core/text.hpp"
#include "deck/deck.hpp"
#include "run/earlier_release.hpp"
#include "run/shard_points.hpp"
#include "run/surroundings.hpp"
#include "store/result_reader.hpp"

namespace stochres {
namespace {

/// Why the work of `earlier` cannot go on as this study.
std::optional<std::string> misfit(const Manifest& earlier, const Study& study, Shard shard) {
  if (earlier.shard != shard) return fmt::format("it is {}, not {}", shard_text(earlier.shard), shard_text(shard));
  try {
    return conflict(restore_study(earlier.source), study);
  } catch (const InputError& error) {
    return fmt::format("this version cannot read its deck ({})", error.what());
  }
}

[[noreturn]] void refuse_output(const std::string& cause) {
  throw InputError(cause + "\nChoose another output with -o, or give --overwrite to replace it.");
}

std::optional<ResultInfo> earlier_result(const std::string& path) {
  std::error_code unreachable;  // the checkpoint reports a folder that cannot be entered
  if (!std::filesystem::exists(path, unreachable)) return {};
  std::optional<ResultInfo> result;
  try {
    result = read_result_info(path);
  } catch (const InputError& error) {
    refuse_output(error.what());
  }
  if (result->is_partial) refuse_output(path + " is a partial result, from `stochres peek`");
  return result;
}

void consider_result(const Study& study, const Request& request, RestartPlan& plan) {
  const std::optional<ResultInfo> result = earlier_result(request.output);
  if (!result) return;
  if (const auto why = misfit(result->manifest, study, request.shard)) {
    refuse_output(fmt::format("{} holds another study: {}", request.output, *why));
  }
  // A new title or another order of the values computes nothing, but does need a new file.
  const Source& stored = result->manifest.source;
  plan.is_finished =
      (stored.resolved == study.source.resolved || resolve_again(stored) == resolve_again(study.source)) &&
      !conflict(study, restore_study(stored));
  plan.failed_points = result->diverged + result->not_converged;
  if (plan.is_finished) {
    plan.warnings = finished_fault_messages(result->manifest);
    if (auto other = other_options_message(result->manifest.surroundings)) plan.warnings.push_back(std::move(*other));
    if (result->warnings > 0)
      plan.warnings.push_back(fmt::format("the result holds {}; `stochres status {}` shows more",
                                          count_text(result->warnings, "warning"), request.output));
  }
  if (!plan.is_finished && !request.is_merge()) plan.imports.push_back({request.output, result->manifest});
}

void consider_earlier_release(const Manifest& earlier, RestartPlan& plan) {
  const EarlierFaults faults = earlier_faults(earlier);
  plan.first_revision = std::min(plan.first_revision, faults.first_revision);
  for (const Correction& correction : faults.corrections) {
    const std::string message = going_on_message(correction);
    if (std::ranges::count(plan.warnings, message) == 0) plan.warnings.push_back(message);
  }
}

}  // namespace

RestartPlan plan_restart(const Study& study, const Request& request, const std::optional<Manifest>& unfinished) {
  RestartPlan plan;
  if (!request.overwrite) consider_result(study, request, plan);
  if (unfinished) {
    const auto why = misfit(*unfinished, study, request.shard);
    if (why && !request.overwrite && !plan.is_finished) {
      refuse_output(fmt::format("{}.checkpoint holds unfinished work of another study: {}", request.output, *why));
    }
    plan.resumes = !why;
    plan.discards = why && request.overwrite;
  }
  for (const std::string& part : request.shards) plan.imports.push_back({part, read_result_info(part).manifest});
  if (plan.is_finished) return plan;
  if (plan.resumes) {
    consider_earlier_release(*unfinished, plan);
  } else {
    for (const Import& import : plan.imports) consider_earlier_release(import.manifest, plan);
  }
  return plan;
}

Manifest next_manifest(const Study& study, Shard shard, int ranks, const std::optional<std::string>& arithmetic,
                       const std::vector<Manifest>& earlier) {
  Manifest manifest{study.source, shard, arithmetic ? *arithmetic : earlier.at(0).arithmetic};
  manifest.first_revision = study.settings.first_revision;
  for (const Manifest& each : earlier) {
    if (each.arithmetic != manifest.arithmetic) manifest.arithmetic = mixed_arithmetic;
    manifest.surroundings.add(each.surroundings);
    manifest.launches.insert(manifest.launches.end(), each.launches.begin(), each.launches.end());
  }
  manifest.launches.push_back({.ranks = static_cast<double>(ranks)});
  return manifest;
}

}  // namespace stochres

#include "cli/commands.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <functional>
#include <iostream>
#include <utility>

#include "checkpoint/folder_lock.hpp"
#include "continuation/solvers/solvers.hpp"
#include "converge/report.hpp"
#include "deck/deck.hpp"
#include "parallel/stop_signal.hpp"
#include "run/job.hpp"
#include "run/launch.hpp"
#include "run/merge.hpp"
#include "run/peek.hpp"
#include "run/progress.hpp"
#include "simulate/instruction_set.hpp"
#include "store/result_reader.hpp"

namespace stochres {
namespace {

/// Not even --overwrite replaces what the command reads.
void keep_input(const std::string& input, const std::string& output) {
  std::error_code one_is_missing;
  if (std::filesystem::equivalent(input, output, one_is_missing)) {
    throw InputError(fmt::format("the output {} is also an input; choose another with -o", output));
  }
}

/// Rank 0 alone reads the user's files.
Study share_study(const World& world, const std::function<Study()>& read) {
  Study study;
  const Source source = world.from_master([&] {
    study = read();
    return study.source;
  });
  world.together([&] {
    if (!world.is_master()) study = restore_study(source);
    instruction_set();  // refuses a bad STOCHRES_ISA
  });
  return study;
}

/// Each rank then takes itself for the only one.
void warn_of_foreign_launcher(const World& world) {
  if (world.size() > 1 || launcher_size().value_or(1) == 1 || launcher_rank() != 0) return;
  say(fmt::format("warning: the launcher started {} ranks that cannot see each other; use the one of {}",
                  launcher_size().value_or(1), mpi_version()));
}

/// Starts MPI, and has rank 0 report the error of any rank.
Exit on_all_ranks(const std::function<Exit(const World&, RollCall&)>& command) {
  catch_stop_signals();
  const World world;
  warn_of_foreign_launcher(world);
  RollCall roll_call(world);
  const SolverScope solvers;
  try {
    return command(world, roll_call);
  } catch (...) {
    const auto [message, status] = current_failure();
    world.agree_on_failure(message);
    if (world.is_master()) say("error: " + message);
    return status;
  }
}

Exit launch(Request request, const std::function<Study()>& read) {
  const Stopwatch clock;
  catch_stop_signals();
  if (launcher_rank().value_or(0) == 0) {
    request.walltime = std::min(request.walltime, seconds_left_in_job().value_or(infinity));
  }
  return on_all_ranks([&](const World& world, RollCall& roll_call) {
    return run_launch(world, roll_call, share_study(world, read), request, clock);
  });
}

}  // namespace

std::pair<std::string, Exit> current_failure() {
  try {
    throw;
  } catch (const InputError& error) {
    return {error.what(), Exit::bad_input};
  } catch (const std::bad_alloc&) {
    return {"out of memory", Exit::failed};
  } catch (const std::exception& error) {
    return {error.what(), Exit::failed};
  }
}

std::string default_output(const std::string& deck, Shard shard) {
  const std::string stem = deck == standard_input ? "stdin" : std::filesystem::path(deck).stem().string();
  return shard.count == 1 ? stem + ".h5" : fmt::format("{}.shard-{}-of-{}.h5", stem, shard.index, shard.count);
}

Study read_study_for(const DeckArguments& deck, const std::string& output,
                     const std::function<void(double)>& on_progress) {
  keep_input(deck.path, output);
  const auto read_earlier = [&](const std::string& earlier) {
    keep_input(earlier, output);
    return read_optima(earlier);
  };
  Deck read = read_deck(deck.path, deck.overrides, read_earlier, on_progress);
  on_progress(1);
  for (const std::string& warning : read.warnings) say("warning: " + warning);
  return std::move(read.study);
}

Exit run_command(const DeckArguments& deck, Request request) {
  if (request.output.empty()) request.output = default_output(deck.path, request.shard);
  return launch(request, [&] {
    Progress progress(0, request.quiet, "checking the points: ");
    return read_study_for(deck, request.output, [&](double share) {
      // Before the long part of the reading. A finished result may lie where nothing can be written.
      std::error_code shows_below;
      if (share == 0 && !std::filesystem::exists(request.output, shows_below)) require_writable(request.output);
      share < 1 ? progress.show(share) : progress.clear();
    });
  });
}

Exit peek_command(const std::string& output, std::string partial) {
  if (partial.empty())
    partial = (output.ends_with(".h5") ? output.substr(0, output.size() - 3) : output) + ".partial.h5";
  return on_all_ranks([&](const World& world, RollCall& /*roll_call*/) {
    const std::string outcome = peek(world, output, partial);
    if (world.is_master()) say(outcome);
    return Exit::finished;
  });
}

Exit converge_command(const DeckArguments& deck, double budget, bool is_quiet) {
  return on_all_ranks([&](const World& world, RollCall& /*roll_call*/) {
    const Study study = share_study(world, [&] { return read_study_for(deck, "", [](double /*share*/) {}); });
    std::optional<Choices> choices;
    world.together([&] { choices.emplace(study); });
    load_kernels_on_all(world, study, is_quiet);
    Progress progress(0, is_quiet || !world.is_master(), "pilot, of its budget: ");
    double done = 0;
    double latest = 0;
    if (budget == 0) budget = default_budget(*choices);
    const RunTrials run = on_ranks(world, [&](double seconds) { progress.show((done + (latest = seconds)) / budget); });
    Walk walk(*choices, budget, [&](const Study& changed, std::vector<PendingTrials> pending) {
      done += std::exchange(latest, 0);
      return run(changed, std::move(pending));
    });
    try {
      walk.run();
    } catch (const PilotStopped&) {
      progress.clear();
      if (world.is_master()) say("stopped; a pilot keeps nothing, and starts afresh");
      return Exit::stopped;
    }
    progress.clear();
    if (world.is_master()) std::cout << report_of(walk) << std::flush;
    world.barrier();  // a launcher ends all ranks once one exits with an error
    return has_advice(walk) ? Exit::finished : Exit::incomplete;
  });
}

Exit merge_command(const Request& request) {
  return launch(request, [&] {
    for (const std::string& part : request.shards) keep_input(part, request.output);
    return study_of_shards(request.shards);
  });
}

}  // namespace stochres

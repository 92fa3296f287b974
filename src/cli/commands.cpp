#include "cli/commands.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <functional>

#include "continuation/solvers.hpp"
#include "deck/deck.hpp"
#include "parallel/stop_signal.hpp"
#include "run/launch.hpp"
#include "run/merge.hpp"
#include "run/progress.hpp"
#include "simulate/instruction_set.hpp"
#include "store/result_reader.hpp"

namespace stochres {
namespace {

std::string default_output(const std::string& deck, Shard shard) {
  const std::string stem = std::filesystem::path(deck).stem();
  return shard.count == 1 ? stem + ".h5" : fmt::format("{}.shard-{}-of-{}.h5", stem, shard.index, shard.count);
}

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

Exit launch(Request request, const std::function<Study()>& read) {
  const Stopwatch clock;
  catch_stop_signals();
  // Before MPI starts, since some networks do not allow a fork after that.
  if (launcher_rank().value_or(0) == 0) {
    request.walltime = std::min(request.walltime, seconds_left_in_job().value_or(infinity));
  }
  const World world;
  warn_of_foreign_launcher(world);
  const SolverScope solvers;
  try {
    return run_launch(world, share_study(world, read), request, clock);
  } catch (...) {
    const auto [message, status] = current_failure();
    world.agree_on_failure(message);
    if (world.is_master()) say("error: " + message);
    return status;
  }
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

Exit run_command(const DeckArguments& deck, Request request) {
  if (request.output.empty()) request.output = default_output(deck.path, request.shard);
  return launch(request, [&] {
    keep_input(deck.path, request.output);
    Deck read = read_deck(deck.path, deck.overrides, [&](const std::string& earlier) {
      keep_input(earlier, request.output);
      return read_optima(earlier);
    });
    for (const std::string& warning : read.warnings) say("warning: " + warning);
    return std::move(read.study);
  });
}

Exit merge_command(const Request& request) {
  return launch(request, [&] {
    for (const std::string& part : request.shards) keep_input(part, request.output);
    return study_of_shards(request.shards);
  });
}

}  // namespace stochres
